const { build, project, settles } = require('../../support');

const files = {
  'package.json': { name: 'kit', exports: { import: './dist/main.mjs', require: './dist/main.cjs' } },
  'tsconfig.json': {
    compilerOptions: {
      strict: true,
      module: 'preserve',
      lib: ['es2022'],
      skipLibCheck: true,
      types: ['webpack-prefab/client'],
      paths: { '@/*': ['./src/*'] },
    },
    include: ['src'],
  },
  'src/index.ts': `import './look.css'; import type { Weight } from '@/units';
    export { default as classes } from './a.module.css'; export * from './scale';
    export const grams = (weight: Weight) => weight.grams;`,
  'src/scale.ts': "import { zero } from './units'; export const weigh = () => zero;",
  'src/units/index.ts': 'export interface Weight { grams: number } export const zero: Weight = { grams: 0 };',
  'src/scale.test.ts': "test('needs globals that the library has not');",
  'src/scale.stories.ts': 'export default {};',
  'src/look.css': 'p { top: 0 }',
  'src/a.module.css': '.a { top: 0 }',
};

test.each([false, true])(
  'resolve for a consumer, after a cached build too, with preserveModules: %s',
  async (preserveModules) => {
    const site = await build(
      files,
      `['esm', 'cjs'].map((format) => prefab.createConfig({ kind: 'library', library: { format, declarations: true, preserveModules: ${preserveModules} } }))`,
    );
    const first = site.list();
    await site.spawning().build();
    expect(site.list()).toEqual(first);
    expect(first).toEqual(
      expect.arrayContaining(['main.d.mts', 'main.d.cts', `${preserveModules ? '' : 'types/'}scale.d.mts`]),
    );
    expect(first.join()).not.toMatch(/test|stories/);

    const use = `import { classes, grams, weigh } from 'kit';
    export const all: [number, string | undefined] = [grams(weigh()), classes.a];
    // @ts-expect-error
    weigh().ounces;`;
    site.write({ 'use.mts': use, 'use.cts': use });
    const flags = '--ignoreConfig --noEmit --strict --lib es2022 --module nodenext --noUncheckedSideEffectImports';
    await site.node([require.resolve('typescript/bin/tsc'), ...flags.split(' '), 'use.mts', 'use.cts']);
  },
);

test('follow edits under --watch, where a type error is an error of the build', async () => {
  const site = project(files, { kind: 'library', library: { declarations: true } });
  const watcher = site.webpack(['--watch'], {}, site.startWarm);
  await watcher.prints(/Built/);
  site.write({ 'src/units/index.ts': files['src/units/index.ts'].replace('number', 'number; stones?: number') });
  await settles(async () => site.text('dist/types/units/index.d.mts').includes('stones'), true);
  site.write({ 'src/scale.ts': "export const weigh: number = 'heavy';" });
  await watcher.prints(/src\/scale\.ts:1:14.*TS2322/);
});
