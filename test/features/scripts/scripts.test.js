const { symlinkSync } = require('node:fs');
const { parse } = require('acorn');
const { browserTest, build, project } = require('../../support');

const dependency = (name, code) => ({
  [`node_modules/${name}/package.json`]: { name, version: '1.0.0' },
  [`node_modules/${name}/index.js`]: code,
});

test('an old target lowers the app, its dependencies and the runtime, after minifying too', async () => {
  const site = await build({
    '.browserslistrc': 'ie 11',
    ...dependency('modern', 'module.exports = class A { static b = (x) => x?.y ?? [...[1, 2]].length; };'),
    'src/a.yaml': 'a: 1',
    'src/a.module.css': '.a { top: 0 }',
    'src/index.js':
      "import A from 'modern'; import { a } from './a.yaml'; import s from './a.module.css'; self.s = s; self.later = () => import('./lazy'); const f = async () => `${A.b() + a}`; self.result = f();",
    'src/lazy.ts': 'export const x = 2 ** 3;',
  });
  for (const file of site.list(/\.js$/))
    expect(() => parse(site.text(`dist/${file}`), { ecmaVersion: 5 })).not.toThrow();
  expect(await site.evaluate()).toBe('3');
});

test('dependencies names the packages to lower', async () => {
  const files = {
    '.browserslistrc': 'chrome 60',
    ...dependency('a', 'self.a = self.x?.first'),
    ...dependency('ab', 'self.b = self.x?.second'),
    'src/index.js': "import 'a'; import 'ab';",
  };
  const { js } = await build(files, { scripts: { dependencies: ['a'] } });
  expect([js.includes('?.first'), js.includes('?.second')]).toEqual([false, true]);
});

test('the default targets keep modern syntax and lower what Safari 16 lacks', async () => {
  const { js } = await build({ 'src/index.js': 'self.A = class { static { self.y = self.x?.first; } };' });
  expect(js).toContain('?.first');
  expect(js).not.toMatch(/static\s*\{/);
});

test('browserslist is handed the mode', async () => {
  const site = project({
    'package.json': { browserslist: { production: ['chrome 60'], development: ['chrome 120'] } },
    'src/index.js': 'self.y = self.x?.first;',
  });
  await site.build(['--mode', 'development']);
  expect(site.js).toContain('?.first');
});

test("tsconfig's JSX settings, references and paths count", async () => {
  const site = await build({
    'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
    'tsconfig.app.json': {
      compilerOptions: { jsx: 'react', jsxFactory: 'h', paths: { '~/*': ['./src/*'] } },
      include: ['src'],
    },
    'src/h.ts': 'export const h = (tag: string) => `made ${tag}`;',
    'src/index.tsx': "import { h } from '~/h.js'; (globalThis as any).result = <b />;",
  });
  expect(await site.evaluate()).toBe('made b');
});

test.each([
  [{ target: 'ES2022' }, ['a']],
  [{ target: 'ES2020' }, []],
  [{ target: 'ES2020', useDefineForClassFields: true }, ['a']],
])('class fields follow %j', async (compilerOptions, keys) => {
  const site = await build({
    'tsconfig.json': { compilerOptions },
    'src/index.ts': 'class A { a?: number }\n(globalThis as any).result = Object.keys(new A());',
  });
  expect(await site.evaluate()).toEqual(keys);
});

test('standard decorators, type assertions and extensionless imports work in a module package', async () => {
  const site = await build({
    'package.json': { type: 'module' },
    'src/twice.js': 'export const twice = (method) => () => 2 * method();',
    'src/old.cjs': 'module.exports = { ...{ n: 1 } };',
    'src/main.ts':
      "import { twice } from './twice'; import old from './old.cjs'; class A { @twice m() { return <number>21; } }\n(globalThis as any).result = new A().m() + old.n;",
    'src/index.js': "import './main';",
  });
  expect(await site.evaluate()).toBe(43);
});

test("a linked workspace package's TypeScript compiles, by its own tsconfig", async () => {
  const site = project({
    'packages/ui/package.json': { name: 'ui', exports: './index.ts' },
    'packages/ui/tsconfig.json': { compilerOptions: { useDefineForClassFields: false } },
    'packages/ui/index.ts': 'export class A { a?: number; b = 1 }',
    'node_modules/.keep': '',
    'src/index.js': "import { A } from 'ui'; globalThis.result = Object.keys(new A());",
  });
  symlinkSync(site.path('packages/ui'), site.path('node_modules/ui'), 'junction');
  await site.build();
  expect(await site.evaluate()).toEqual(['b']);
});

test('polyfills are injected by usage, and leave globals alone in a library', async () => {
  const files = {
    '.browserslistrc': 'chrome 80',
    'src/index.js': 'export const last = [1, 2].at(-1); globalThis.result = last;',
  };
  const run = (file) =>
    `delete Array.prototype.at; globalThis.self = globalThis; require('./dist/${file}'); console.log(result, 'at' in [])`;
  const app = await build(files, { scripts: { polyfills: true }, splitting: false, hashing: false, publicPath: '/' });
  expect(await app.node(['-e', run('js/main.js')])).toBe('2 true\n');
  const library = await build(files, { scripts: { polyfills: true }, kind: 'library', library: { format: 'cjs' } });
  expect(await library.node(['-e', run('main.cjs')])).toBe('2 false\n');
});

test('a Babel config switches to babel-loader, which is handed the mode; compiler overrules it', async () => {
  const site = await build({
    'babel.config.js':
      "module.exports = (api) => { const env = api.env(); return { plugins: [() => ({ visitor: { StringLiteral({ node }) { if (node.value === 'swc') node.value = `babel ${env}`; } } })] }; };",
    'src/index.ts': "const by: string = 'swc'; (globalThis as any).result = by;",
  });
  expect(await site.evaluate()).toBe('babel production');
  site.configure({ scripts: { compiler: 'swc' } });
  await site.build();
  expect(await site.evaluate()).toBe('swc');
});

browserTest("Babel's usual presets work, with JSX", async () => {
  const site = await build({
    '.babelrc': { presets: ['@babel/preset-env', ['@babel/preset-react', { runtime: 'automatic' }]] },
    'src/index.js':
      "import { createRoot } from 'react-dom/client'; createRoot(document.getElementById('root')).render(<h1>ready</h1>);",
  });
  expect(await (await site.open()).textContent('h1')).toBe('ready');
});

browserTest('workers, with shared and lazy code, and WebAssembly work', async () => {
  // A module that exports add(a, b).
  const wasm = Buffer.from('0061736d0100000001070160027f7f017f030201000707010361646400000a09010700200020016a0b', 'hex');
  const site = await build({
    'src/add.wasm': wasm,
    'src/worker.ts': "import('./add.wasm').then(({ add }) => postMessage(add(<number>1, 2)));",
    'src/index.js': `const worker = new Worker(new URL('./worker.ts', import.meta.url));
      window.result = Promise.all([new Promise((done) => (worker.onmessage = (event) => done(event.data))), import('./add.wasm').then(({ add }) => add(3, 4))]);`,
  });
  expect(await (await site.open('', { base: '/a/b/' })).result()).toEqual([3, 7]);
});

test('a @jsx comment names the factory for its file', async () => {
  const site = await build({
    'src/index.tsx':
      '/** @jsx h */\n/** @jsxFrag F */\nconst F = 1, h = (...all) => all; globalThis.result = <><b /></>;',
  });
  expect(await site.evaluate()).toEqual([1, null, ['b', null]]);
});

test('an installed ES module may import without an extension', async () => {
  const site = await build({
    'node_modules/dep/package.json': { name: 'dep', type: 'module', main: 'index.js' },
    'node_modules/dep/index.js': "export { default } from './value';",
    'node_modules/dep/value.js': 'export default 7;',
    'src/index.js': "import value from 'dep'; self.result = value;",
  });
  expect(await site.evaluate()).toBe(7);
});

describe('import.meta.url tells where the code runs, not where it was built', () => {
  browserTest('in a page', async () => {
    const site = await build({ 'src/index.js': 'window.result = import.meta.url;' });
    const page = await site.open();
    expect(await page.result()).toBe(page.url());
  });

  test.each([
    [{ kind: 'library' }, 'main.mjs'],
    [{ kind: 'library', library: { format: 'cjs' } }, 'main.cjs'],
    [{ kind: 'library', library: { format: 'umd' } }, 'main.umd.js'],
    [{ kind: 'ssr' }, 'js/main.js'],
  ])('with %j', async (options, file) => {
    const site = await build(
      { 'src/index.js': "import { fileURLToPath } from 'node:url'; console.log(fileURLToPath(import.meta.url));" },
      { ...options, outDir: 'out é#' },
    );
    expect(site.text(`out é#/${file}`)).toContain('"node:url"');
    expect((await site.node([`out é#/${file}`])).trim()).toBe(site.path(`out é#/${file}`));
  });
});

test.each(['{}', "{ resolve: { alias: [{ name: 'own', alias: __dirname + '/src/own.js' }] } }"])(
  "the compiler's helpers are found, and a string that names one stays, with %s",
  async (merged) => {
    const text = "from '@swc/helpers/_/_class_call_check'";
    const site = await build(
      {
        '.browserslistrc': 'ie 11',
        'node_modules/@swc/helpers/package.json': { exports: {} },
        'src/own.js': 'module.exports = class { size = 2; };',
        'src/index.js': `import Own from '${merged === '{}' ? './' : ''}own'; class A extends Own {} globalThis.result = [new A().size, "${text}"];`,
      },
      `merge(createConfig(), ${merged})`,
    );
    expect(await site.evaluate()).toEqual([2, text]);
  },
);

test.each([
  [
    'an accessor with legacy decorators',
    { experimentalDecorators: true, useDefineForClassFields: false },
    `const twice = (_: object, __: string, { get }: any): any => ({ get() { return 2 * get.call(this); } });
      class A {
        @twice accessor size: number = 2;
        accessor plain = 3;
      }
      globalThis.result = new A().size + new A().plain;`,
  ],
  [
    'a decorated class in a file that imports nothing',
    {},
    'const seen = (_: unknown) => {};\n@seen class A { static size = 7; }\nglobalThis.result = A.size;',
  ],
  [
    'a decorated class in CommonJS',
    {},
    'const seen = (_: unknown) => {};\n@seen class A { static size = 7; }\nmodule.exports = A; globalThis.result = module.exports.size;',
  ],
])('%s runs', async (_, compilerOptions, code) => {
  const site = await build({ 'tsconfig.json': { compilerOptions }, 'src/index.ts': code });
  expect(await site.evaluate()).toBe(7);
});

test('a missing file in new URL() gets a cure that works', async () => {
  const site = project({
    'node_modules/@art/colours/index.js': "export default () => new URL('qcms_bg.wasm', import.meta.url);",
    'src/index.js': "import start from '@art/colours'; self.a = [start, () => new URL('late.wasm', import.meta.url)];",
  });
  const output = await site.fail();
  expect(output).not.toContain('install');
  const [[rule], [comment]] = [/\{ test: .*\}/.exec(output), /\/\* \w+: true \*\//.exec(output)];
  site.write({ 'src/index.js': site.text('src/index.js').replace("'late", `${comment} 'late`) });
  site.configure(`merge(createConfig(), { module: { rules: [${rule}] } })`);
  await site.build();
});

test.each(['', 'last 1 chrome version\n'])(
  'the runtime too suits a section of the browserslist, after %j',
  async (before) => {
    const site = await build({
      '.browserslistrc': `${before}[production staging]\nie 11\n[development]\nlast 1 chrome version`,
      'src/index.js': "import('./later');",
      'src/later.js': 'export default 1;',
    });
    for (const file of site.list(/\.js$/))
      expect(() => require('acorn').parse(site.text(`dist/${file}`), { ecmaVersion: 5 })).not.toThrow();
  },
);

describe('packages', () => {
  const newer = {
    block: 'class Pot { static /* set up */ { self.block = new Pot().constructor === Pot; } }',
    resource: '{ using /* a */ b = null; self.resource = true; }',
    sets: "self.sets = !/[\\d--[0-4]]/v.test('3');",
    modifiers: "self.modifiers = /(?i:a)b/.test('Ab');",
    groups: "self.groups = /(?<n>a)|(?<n>b)/.exec('b').groups.n === 'b';",
    decorated: "const named = (_, { name }) => void (self.decorated = name === 'Cup');\nexport @named class Cup {}",
  };
  const files = {
    ...Object.assign({}, ...Object.entries(newer).map(([name, code]) => dependency(name, code))),
    ...dependency('plain', 'self.plain   =   class { #a = "http://www.w3.org/2000/svg"; static b = 2 };'),
    'src/index.js': `${[...Object.keys(newer), 'plain'].map((name) => `import '${name}';`).join('')}
      self.result = [${Object.keys(newer)}];`,
  };
  /** What acorn finds that Safari 16.0 lacks. All that came after ES2022 fails the parse. */
  function beyondSafari(code) {
    const tree = JSON.stringify(parse(code, { ecmaVersion: 2022 }), (_, value) =>
      typeof value === 'bigint' ? '' : value,
    );
    return tree.match(/"type":"StaticBlock"|"pattern":"[^"]*\(\?<[=!]/g) ?? [];
  }

  test.each(['production', 'staging', 'test', 'development'])(
    'are lowered for the default targets in %s',
    async (env) => {
      const site = await build(files, { env });
      expect(site.list(/\.js$/).flatMap((file) => beyondSafari(site.text(`dist/${file}`)))).toEqual([]);
      expect(await site.evaluate()).toEqual(Object.keys(newer).map(() => true));
      if (env === 'test') expect(site.js).toContain('self.plain   =   class');
    },
  );

  test('that are real parse in Safari 16.0, and their maps still hold', async () => {
    const names = [
      'three',
      'vue',
      'react-dom/client',
      'markdown-it',
      'valibot',
      'svelte/compiler',
      'js-yaml',
      'parse5',
    ];
    const site = await build(
      {
        'src/index.js': names
          .map((name, index) => `import * as p${index} from '${name}'; self.p${index} = p${index};`)
          .join('\n'),
      },
      { env: 'staging' },
    );
    expect(site.list(/\.js$/).flatMap((file) => beyondSafari(site.text(`dist/${file}`)))).toEqual([]);
    const file = site.list(/\.js$/).find((name) => site.text(`dist/${name}`).includes('isVector3='));
    const before = site.text(`dist/${file}`).split('isVector3=')[0].split('\n');
    const { TraceMap, originalPositionFor, sourceContentFor } = require('@jridgewell/trace-mapping');
    const map = new TraceMap(site.text(`dist/${file}.map`));
    const { source, line } = originalPositionFor(map, { line: before.length, column: before.at(-1).length });
    expect(sourceContentFor(map, source).split('\n')[line - 1]).toContain('isVector3');
  });

  test.each([
    [
      'safari 16.0',
      "\nself.result = /(?<=£)\\d+/.exec('£4')[0];",
      /tea\/index\.js:2: this has a lookbehind.*Safari 16\.0 cannot/,
      2022,
    ],
    ['safari 13', '\nself.result = String(0x2n + 2n);', /tea\/index\.js:2: this has a BigInt.*Safari 13 cannot/, 2019],
  ])(
    'have what cannot be lowered for %s named, and the script still parses',
    async (target, code, message, ecmaVersion) => {
      const site = await build({
        '.browserslistrc': `${target}\nchrome 107`,
        ...dependency('tea', code),
        'src/index.js': "import 'tea';",
      });
      expect(site.output).toMatch(message);
      for (const file of site.list(/\.js$/)) parse(site.text(`dist/${file}`), { ecmaVersion });
      expect([beyondSafari(site.js), await site.evaluate()]).toEqual([[], '4']);
    },
  );

  test('that ship JSX need to be named', async () => {
    const jsx = { ...dependency('tea', '/** @jsx Array */ self.result = <br />;'), 'src/index.js': "import 'tea';" };
    expect(await project(jsx).fail()).toContain('name it in "scripts.dependencies"');
    expect(await (await build(jsx, { scripts: { dependencies: ['tea'] } })).evaluate()).toEqual(['br', null]);
  });
});

test.each(['', 'export {};'])(
  'a standard decorator gets the name of its class, and may return addInitializer(). %s',
  async (end) => {
    const site = await build({
      'src/index.ts': `const noted = (_: unknown, context: ClassDecoratorContext) => context.addInitializer(() => { self.result = context.name; });
      const css = \`
      @media print {}\`;
      @noted class Pot {}\nnew Pot();${end}`,
    });
    expect(await site.evaluate()).toBe('Pot');
  },
);

test.each([
  'self.result = await 4;',
  'async function f() { return 4; }\nfor await (const each of [f()]) self.result = each;',
])('%j needs no import beside it', async (code) => {
  const site = await build({ 'src/index.js': code });
  expect(await site.evaluate('new Promise((done) => setTimeout(() => done(self.result)))')).toBe(4);
});
