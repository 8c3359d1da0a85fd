const { cpSync, symlinkSync } = require('node:fs');
const { browserTest, build, onRspack, project, svg } = require('../../support');

const installed = (name, files, json = {}) =>
  Object.fromEntries(
    Object.entries({ 'package.json': { name, ...json }, ...files }).map(([path, text]) => [
      `node_modules/${name}/${path}`,
      text,
    ]),
  );
const gives = async (files, config) => (await build(files, config)).evaluate();

describe('tsconfig', () => {
  test.each([{ baseUrl: 'src' }, { paths: { store: ['./src/store'] } }, { paths: { '*': ['./src/*'] } }])(
    '%j does not hold inside packages',
    async (compilerOptions) => {
      const files = {
        'tsconfig.json': { compilerOptions },
        ...installed('kit', { 'index.js': "module.exports = require('store');" }),
        ...installed('store', { 'index.js': "module.exports = 'package';" }),
        'src/store/index.js': "module.exports = 'app';",
        'src/index.js': "globalThis.result = [require('kit'), require('store')];",
      };
      expect(await gives(files)).toEqual(['package', 'app']);
    },
  );

  test('a path to a declaration is passed over, and the others hold', async () => {
    // Rspack can only pass over all declarations, or none.
    const raw = onRspack ? 'src/pens/red.ts' : 'types/red.d.ts';
    const paths = { ruler: ['./types/ruler.d.ts'], 'pen/*': ['./types/*.d.ts', './src/pens/*'], '@/*': ['./src/*'] };
    const files = {
      'tsconfig.json': { compilerOptions: { paths } },
      'types/ruler.d.ts': 'export declare const size: number;',
      'types/red.d.ts': 'export declare const ink: string;',
      ...installed('ruler', { 'index.js': 'exports.size = 12;' }),
      'src/pens/red.ts': "export const ink = 'red';",
      'src/index.ts': `import { size } from 'ruler'; import { ink } from 'pen/red'; import * as same from '@/pens/red'; import text from '../${raw}?raw'; (globalThis as any).result = [size, ink, same.ink, text];`,
    };
    expect(await gives(files)).toEqual([12, 'red', 'red', files[raw]]);
  });

  test('each referenced tsconfig has its paths for all that it includes', async () => {
    const part = (name) => ({
      [`tsconfig.${name}.json`]: { compilerOptions: { paths: { '@/*': [`./${name}/*`] } }, include: [name] },
      [`${name}/word.ts`]: `export default '${name}';`,
      [`${name}/_ink.scss`]: `.${name} { top: 0 }`,
      [`${name}/a.scss`]: "@use '@/ink';",
      [`${name}/main.ts`]:
        "import '@/a.scss'; import word from '@/word'; ((globalThis as any).result ??= []).push(word);",
    });
    const references = ['admin', 'shop'].map((name) => ({ path: `./tsconfig.${name}.json` }));
    const site = await build(
      { 'tsconfig.json': { files: [], references }, ...part('admin'), ...part('shop') },
      { entry: ['./admin/main.ts', './shop/main.ts'] },
    );
    expect([await site.evaluate(), site.css]).toEqual([['admin', 'shop'], '.admin{top:0}.shop{top:0}']);
  });

  test("jsxFactory holds with jsx: 'preserve'", async () => {
    const files = {
      'tsconfig.json': { compilerOptions: { jsx: 'preserve', jsxFactory: 'h', jsxFragmentFactory: 'F' } },
      'src/index.tsx': "const F = 'f', h = (tag: string) => tag; (globalThis as any).result = [<b />, <></>];",
    };
    expect(await gives(files)).toEqual(['b', 'f']);
  });
});

test('a package runs the .js that it ships, from inside and outside, and its TypeScript where that is all', async () => {
  const files = {
    ...installed('both', {
      'index.js': "module.exports = require('./part');",
      'index.ts': 'wrong(',
      'part.js': 'module.exports = {};',
      'part.ts': 'wrong(',
    }),
    ...installed('typed', { 'index.ts': 'export const n: number = 1;' }),
    'src/own.js': 'wrong(',
    'src/own.ts': 'export const m: number = 2;',
    'src/index.js':
      "globalThis.result = [require('both') === require('both/part'), require('typed').n, require('./own').m];",
  };
  expect(await gives(files)).toEqual([true, 1, 2]);
});

test('import() with a variable passes over declarations', async () => {
  const site = await build({
    'src/views/home.ts': "export default 'home';",
    'src/views/types.d.ts': 'export const version: string;',
    'src/views/more.d.mts': 'export const version: string;',
    'src/index.ts': '(globalThis as any).result = (name: string) => import(`./views/${name}`);',
  });
  expect(site.js).not.toMatch(/types\.d|more\.d/);
});

test("a linked package gets the app's copy of its peers, and its own of the rest", async () => {
  const site = project({
    'package.json': { dependencies: { widgets: '*' } },
    'jsconfig.json': { compilerOptions: { baseUrl: 'src' } },
    'src/own.js': "module.exports = 'captured';",
    ...installed('peer', { 'x.js': "module.exports = 'app';" }, { exports: { './sub': './x.js' } }),
    ...installed('own', { 'index.js': "module.exports = 'app';" }),
    'linked/package.json': { name: 'widgets', peerDependencies: { peer: '*' } },
    'linked/index.js': "module.exports = [require('peer/sub'), require('own')];",
    'src/index.js': "globalThis.result = require('widgets');",
  });
  for (const name of ['peer', 'own'])
    cpSync(site.path(`node_modules/${name}`), site.path(`linked/node_modules/${name}`), { recursive: true });
  site.write({
    'linked/node_modules/peer/x.js': "module.exports = 'linked';",
    'linked/node_modules/own/index.js': "module.exports = 'linked';",
  });
  symlinkSync(site.path('linked'), site.path('node_modules/widgets'), 'junction');
  await site.build();
  expect(await site.evaluate()).toEqual(['app', 'linked']);
});

test.each([
  "fallback: { fs: false, path: __dirname + '/path.js' }",
  "alias: { 'node:fs': false, 'node:path': __dirname + '/path.js' }",
])('%s covers both spellings', async (resolve) => {
  const files = {
    'path.js': "exports.sep = '/';",
    'src/index.js': "require('node:fs/promises'); require('fs'); globalThis.result = require('node:path').sep;",
  };
  expect(await gives(files, `merge(createConfig(), { resolve: { ${resolve} } })`)).toBe('/');
});

test.each([
  ["export { Line } from './cart';", 'export type { Line }'],
  [
    "import { Line } from './cart'; const mark = (..._: any[]) => {}; export class A { @mark line!: Line }",
    'import type { Line }',
  ],
])('a type that looks like a value gets the cure: %s', async (code, cure) => {
  const site = project({
    'tsconfig.json': { compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true } },
    'src/cart.ts': 'export interface Line {} export const n = 1;',
    'src/shop.ts': code,
    'src/index.ts': "import * as all from './shop'; (self as any).all = all;",
  });
  expect((await site.run([], {})).output).toContain(cure);
});

test.each(['!../length.js!./a.svg', '../length.js!./a.svg', '-!../length.js!./a.md', '../length.js!./a.txt?x'])(
  '%s gets only that loader',
  async (request) => {
    const content = svg(3);
    const files = {
      'length.js': 'module.exports = (text) => `export default ${text.length}`;',
      'src/a.svg': content,
      'src/a.md': content,
      'src/a.txt': content,
    };
    expect(await gives({ ...files, 'src/index.js': `import n from '${request}'; globalThis.result = n;` })).toBe(
      content.length,
    );
  },
);

describe.each([
  ['by default', {}, 'createConfig()'],
  ['after Babel', { '.babelrc': '{}' }, 'createConfig()'],
  [
    "after a loader of the user's",
    { 'pass.cjs': 'module.exports = (code) => code;' },
    "merge(createConfig(), { module: { rules: [{ test: /\\.tsx?$/, enforce: 'pre', loader: './pass.cjs' }] } })",
  ],
])('rare uses of import work among types and JSX, %s', (_, files, config) => {
  browserTest('in a script, a package and a file that is not UTF-8', async () => {
    const site = project(
      {
        ...files,
        '.env': 'PUBLIC_TEA=green',
        'src/a.ts': 'export default "a";',
        'src/b.ts': 'export default "b";',
        'src/art/mark.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>',
        'src/view.tsx': `/** @jsx h */
          const h = (_: string, { title }: { title: URL }) => title instanceof URL, name: string = self.none ?? 'mark';
          export default <p title={new URL(\`./art/\${name}.svg\`, import.meta.url as string)} />;`,
        'src/old.ts': Buffer.from(
          '\ufeffconst meta = <ImportMeta>import.meta;\nexport default "é" + meta.env.PUBLIC_TEA;',
          'utf16le',
        ),
        'src/waits.ts': 'const late: number = await Promise.resolve(1); self.late = late;',
        'node_modules/kit/index.js': `const seen = () => {}; @seen class A {}
          export default () => import(self.none ? './c.js' : './d.js');`,
        'node_modules/kit/c.js': 'export default "c";',
        'node_modules/kit/d.js': 'export default "d";',
        'src/index.ts': `import view from './view'; import old from './old'; import kit from 'kit'; import './waits';
          const seen = (_: unknown) => {};
          @seen class Page<T> { accessor size: T = 2 as T; }
          const { env } = import.meta as any, meta = import.meta satisfies object;
          const part = (await import(
            self.none
              ? './a'
              : ((self.none ? './a' : './b') as string)
          )) as typeof import('./a');
          globalThis.result = [view, old, (await kit()).default, self.late, new Page().size, env.PUBLIC_TEA, meta.env.PUBLIC_TEA,
            (import.meta as any).env.PUBLIC_TEA, part.default, new URL('.', import.meta.url!).protocol];`,
      },
      config,
    );
    await site.build();
    const page = await site.open();
    await page.waitForFunction('window.result');
    expect(await page.result()).toEqual([true, 'égreen', 'd', 1, 2, 'green', 'green', 'green', 'b', 'http:']);
  });
});

test('import.meta, whole or destructured, holds no path of this machine', async () => {
  const site = await build({
    'src/index.js':
      'const meta = import.meta; const { url } = import.meta; globalThis.result = [meta.url, url, import.meta.url];',
  });
  expect(site.js).not.toContain(site.dir);
  expect(site.output).not.toMatch(/warning/i);
  expect(new Set(await site.evaluate()).size).toBe(1);
});
