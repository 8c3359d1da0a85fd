const { browserTest, project, RED, BLUE, show, until } = require('../../support');

const compilerOptions = { strict: true, types: [], lib: ['es5'], skipLibCheck: true, module: 'preserve' };
const tsconfig = { compilerOptions, include: ['src'] };

test('an error fails the build with its place, also from a warm cache, and nothing is written', async () => {
  const files = {
    'tsconfig.json': tsconfig,
    'src/index.ts': "import type { N } from './types';\nexport const a: N = 1;",
    'src/types.ts': 'export type N = string;',
  };
  const site = project(files, { typeCheck: true, cache: true });
  for (let run = 0; run < 2; run++)
    expect(await site.fail()).toMatch(/src\/index\.ts:2:14: Type 'number' is not assignable.*TS2322/);
  expect(site.list()).toEqual([]);
  site.configure({ typeCheck: { ignore: ['src/index.*'] } });
  await site.build();
});

test('referenced projects are checked, and one that is imported is built first', async () => {
  const site = project(
    {
      'tsconfig.json': { files: [], references: [{ path: 'tsconfig.app.json' }] },
      'tsconfig.app.json': { ...tsconfig, references: [{ path: 'lib' }] },
      'lib/tsconfig.json': { compilerOptions: { ...compilerOptions, composite: true, outDir: 'out' } },
      'lib/a.ts': 'export const a = 1;',
      'src/index.ts': "import { a } from '../lib/a';\nexport const b: string = a;",
    },
    { typeCheck: true },
  );
  expect(await site.fail()).toMatch(/src\/index\.ts:2:14[^]*1 error/);
  site.write({ 'lib/a.ts': "export const a = 'one';" });
  await site.build();
  expect(site.list(/\.js$|buildinfo/, 'src')).toEqual([]);
});

test('without a tsconfig it says so', async () => {
  expect(await project({ 'src/index.ts': '' }, { typeCheck: true }).fail()).toMatch(/found no tsconfig\.json/);
});

browserTest('while serving, an error shows in the overlay and holds no hot update back', async () => {
  const site = project(
    {
      'tsconfig.json': tsconfig,
      'src/index.ts': `import './a.css'; import type { N } from './types'; export const a: N = 1; ${show('<p>a</p>')}`,
      'src/types.ts': 'export type N = number;',
      'src/css.d.ts': "declare module '*.css'; declare const document: any;",
      'src/a.css': 'p { color: red }',
    },
    { typeCheck: true },
  );
  const page = await site.dev('/', { lenient: true });
  await page.waitForCss('p', 'color', RED);
  await page.mark();
  await site.server.prints(/Built[^]*Built/);
  const overlay = () => page.locator('iframe').count();
  site.write({ 'src/types.ts': 'export type N = string;' });
  await site.server.prints(/src\/index\.ts:1.*TS2322/);
  await until(overlay);
  site.write({ 'src/a.css': 'p { color: blue }' });
  await page.waitForCss('p', 'color', BLUE);
  await site.server.prints(/TS2322[^]*Built[^]*TS2322/);
  site.write({ 'src/types.ts': 'export type N = number;' });
  await until(async () => !(await overlay()));
  expect(await page.result()).toBe('not reloaded');
});

test('an error is found past an ignored file that TypeScript cannot parse', async () => {
  const site = project(
    {
      'tsconfig.json': tsconfig,
      'node_modules/future/index.js': '',
      'node_modules/future/index.d.ts': 'export declare function later<some day T>(): T;',
      'src/index.ts': "import 'future';\nexport const a: string = 1;",
    },
    { typeCheck: { ignore: ['node_modules/**'] } },
  );
  expect(await site.fail()).toMatch(/src\/index\.ts:2:14.*TS2322/);
  site.configure({ typeCheck: { ignore: ['node_modules/**'], level: 'warning' } });
  expect(await site.build()).toMatch(/cannot read this file/);
});
