const { build, onlyWebpack, project, svg } = require('../support');

const MARK = {
  'mark.cjs': "module.exports = function (text) { return text.replaceAll('MARK', this.query.slice(1) || 'DONE'); };",
};
const withMark = (rules) => `${rules}.map((rule) => ({ ...rule, use: [...rule.use, __dirname + '/mark.cjs'] }))`;
const sheets = {
  ...MARK,
  'src/a.css': 'a::after { content: "MARK 1" }',
  'src/b.scss': 'b::after { content: "MARK 2" }',
  'src/c.module.css': '@import "./d.css"; .c::after { content: "MARK 4" }',
  'src/d.css': 'i::after { content: "MARK 3" }',
  'src/index.js': "import './a.css'; import './b.scss'; import { c } from './c.module.css'; console.log(c);",
};

test.each([
  [
    'an override',
    `createConfig({ fragments: { css: (_, base) => ({ ...base, module: { rules: ${withMark('base.module.rules')} } }) } })`,
  ],
  [
    'an override that edits `base`',
    "createConfig({ fragments: { css: (_, base) => (base.module.rules.forEach((rule) => rule.use.push(__dirname + '/mark.cjs')), base) } })",
  ],
  [
    'an edit to the config',
    "((config) => (config.module.rules[0].oneOf.forEach((rule) => rule.sideEffects && rule.use.push(__dirname + '/mark.cjs')), config))(createConfig())",
  ],
])('a loader that %s adds runs for every stylesheet, and inspect says why none is fast', async (_, config) => {
  const site = await build(sheets, config);
  expect(site.css.match(/(?:MARK|DONE) \d/g)).toEqual(['DONE 1', 'DONE 2', 'DONE 3', 'DONE 4']);
  expect(await site.prefab(['inspect', 'src/a.css'])).toContain(
    'chain, since you have changed the rules of the "css" fragment',
  );
});

test('an override that leaves the rules alone keeps the fast route', async () => {
  const site = project(
    sheets,
    "merge(createConfig({ fragments: { css: { resolve: { alias: { a: 'b' } } } } }), { module: { rules: [] } })",
  );
  expect(await site.prefab(['inspect', 'src/a.css'])).toMatch(/route +(?:direct|built-in)/);
});

test('a loader added to the rules for scripts runs', async () => {
  const site = await build(
    { ...MARK, 'src/index.ts': "globalThis.result = 'MARK' as string;" },
    `createConfig({ fragments: { scripts: (_, base) => ({ ...base, module: { rules: ${withMark('base.module.rules.filter((rule) => rule.use)')} } }) } })`,
  );
  expect(await site.evaluate()).toBe('DONE');
});

test('rules rank: merged, in `fragments`, of the later defined fragment, of the earlier, ours', async () => {
  const names = ['abcd', 'bcd', 'cd', 'd', 'x'];
  const rule = (letter) =>
    `{ module: { rules: [{ test: /${letter}\\w*\\.txt$/, include: /src.[a-d]+\\./, type: 'asset/source', use: __dirname + '/mark.cjs?${letter}' }] } }`;
  const defined = (letter) => `prefab.defineFragment({ name: '${letter}', config: () => (${rule(letter)}) })()`;
  const site = await build(
    {
      ...MARK,
      ...Object.fromEntries(names.map((name) => [`src/${name}.txt`, 'MARK'])),
      'src/index.js': `${names.map((name) => `import ${name} from './${name}.txt';`).join('')} globalThis.result = [${names}];`,
    },
    `merge(createConfig({ fragments: { mine: ${rule('b')} } }, ${defined('d')}, ${defined('c')}), ${rule('a')})`,
  );
  expect(await site.evaluate()).toEqual(['a', 'b', 'c', 'd', 'MARK']);
});

test("a language of one's own gets JSX, lowering, SWC's helpers and imports without an ending", async () => {
  const site = await build(
    {
      'package.json': { type: 'module', browserslist: ['chrome 60'] },
      'same.cjs': 'module.exports = (text) => text;',
      'src/word.ts': "export const word: string = 'tea';",
      'src/a.tsl':
        "import { word } from './word'; class A { #a = word; a = () => this.#a } export default <p>{new A()?.a()}</p>;",
      'src/index.js': "import a from './a.tsl'; globalThis.result = [a.type, a.props.children];",
    },
    "createConfig({ fragments: { mine: ({ scriptLoaders }) => ({ module: { rules: [{ test: /\\.tsl$/, use: scriptLoaders({ loaders: [__dirname + '/same.cjs'] }) }] } }) } })",
  );
  expect([await site.evaluate(), site.js.includes('#a')]).toEqual([['p', 'tea'], false]);
});

test('the cache notices the options of a defined fragment, even where only a loader closes over them', async () => {
  const site = project(
    {
      'word.cjs': 'module.exports = function () { return this.getOptions().word(); };',
      'src/a.note': '',
      'src/index.js': "globalThis.result = require('./a.note');",
    },
    `prefab.createConfig(prefab.defineFragment({ name: 'word', config: ({ word }) => ({ module: { rules: [{ test: /note$/, type: 'asset/source', loader: __dirname + '/word.cjs', options: { word: () => word } }] } }) })({ word: require('fs').readFileSync('word.txt', 'utf8') }))`,
  );
  for (const word of ['one', 'two']) {
    site.write({ 'word.txt': word });
    await site.build();
    expect(await site.evaluate()).toBe(word);
  }
});

test("'...' is text in constants, and the usual files in define.files", async () => {
  const site = await build(
    {
      '.env': 'PUBLIC_A=a',
      '.env.more': 'APP_B=b',
      'src/index.js':
        'const { PAGER, PUBLIC_A, APP_B, KIND } = import.meta.env; globalThis.result = [PAGER, PUBLIC_A, APP_B, KIND];',
    },
    "createConfig({ define: { files: ['...', '.env.more'], prefix: ['...', 'APP_'], values: { PAGER: [1, '...', 9], KIND: ({ kind }) => kind } } })",
  );
  expect(await site.evaluate()).toEqual([[1, '...', 9], 'a', 'b', 'app']);
});

test.each([true, false])(
  'css-loader, html-webpack-plugin and SVGR take their options, with extract: %s',
  async (extract) => {
    const site = await build(
      {
        'src/a.module.css': '.big-cup { color: red }',
        'src/b.css': '.plain { top: 0 }',
        'src/dot.svg': svg(3),
        'src/index.js':
          "import styles from './a.module.css'; import './b.css'; import Dot from './dot.svg?react'; globalThis.result = [styles, Dot({}).props.role];",
      },
      {
        css: { extract, loader: { modules: { exportLocalsConvention: 'as-is', localIdentName: 'x-[local]' } } },
        html: { plugin: { meta: { robots: 'none' } } },
        react: { svgr: { svgProps: { role: 'img' } } },
      },
    );
    expect(site.text('dist/index.html')).toContain('<meta name="robots" content="none">');
    expect(extract ? site.css : site.js).toContain('.plain{');
    if (extract) expect(await site.evaluate()).toEqual([{ 'big-cup': 'x-big-cup' }, 'img']);
    else expect([site.js.includes('x-big-cup'), site.js.includes('bigCup')]).toEqual([true, false]);
  },
);

test.each([
  [{ kind: 'ssr' }, true],
  [{ kind: 'ssr', minify: true }, false],
  [{ kind: 'library', minify: true }, false],
])('%j keeps local names: %s', async (options, keeps) => {
  const site = await build(
    { 'src/index.js': 'export function pour(numberOfCups) { return numberOfCups * Date.now(); } console.log(pour);' },
    { ...options, outDir: 'dist' },
  );
  expect(site.js.includes('numberOfCups')).toBe(keeps);
});

test('a new name that is nearly a built-in one gets a warning, and no other does', async () => {
  const site = await build(
    { 'src/index.js': '' },
    { fragments: { scirpts: {}, devserver: {}, pages: {}, notes: {}, mdx: {} } },
  );
  expect(site.output.match(/Did you mean "[\w.]+"/g).sort()).toEqual([
    'Did you mean "fragments.devServer"',
    'Did you mean "fragments.scripts"',
  ]);
});

test('inspect says which layers set each option', async () => {
  const site = project(
    {},
    "prefab.createConfig([{ css: { roots: ['a'] }, outDir: 'a' }, { envs: { production: { outDir: 'b' } } }], { css: { roots: ['...', 'b'] } })",
  );
  const output = await site.prefab(['inspect']);
  for (const line of [
    /css\.roots +layer 1\.1; layer 2\n/,
    /outDir +layer 1\.2, envs\.production\n/,
    /devtool +the "production" env\n/,
  ])
    expect(output).toMatch(line);
});

onlyWebpack(test)('a mistake in a TypeScript config is all that webpack-cli reports', async () => {
  const site = project(
    {
      'webpack.config.ts':
        "import { createConfig } from 'webpack-prefab'; export default createConfig({ minfy: false } as object);",
    },
    null,
  );
  const output = await site.spawning().fail();
  expect(output).toContain('Did you mean "minify"?');
  expect(output).not.toMatch(/Unknown file extension|ESM/);
});
