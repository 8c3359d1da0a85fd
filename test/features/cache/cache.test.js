const fs = require('node:fs');
const { build, onRspack, project, REPOSITORY } = require('../../support');

const cached = (options = '', merged = '{}') =>
  `merge(createConfig({ cache: true }, { cache: { directory: '.cache' } }, { ${options} }), ${merged})`;
const postcss = (colour) =>
  `module.exports = { plugins: [{ postcssPlugin: 'x', Declaration: { color: (node) => { node.value = '${colour}'; } } }] };`;
const babel = (value) =>
  `module.exports = { plugins: [() => ({ visitor: { NumericLiteral({ node }) { node.value = ${value}; } } })] };`;
const files = {
  'node_modules/dep/package.json': { name: 'dep', version: '1.0.0' },
  'node_modules/dep/index.js': "module.exports = 'original';",
  'tsconfig.json': { extends: './base.json' },
  'base.json': { compilerOptions: { useDefineForClassFields: true } },
  'src/_part.scss': '$gap: 1px;',
  'src/a.scss': "@use 'part'; $w: 1px !default; .a { margin: part.$gap; width: $w; color: red }",
  'src/index.ts':
    "import './a.scss'; import dep from 'dep'; class A { x?: 1 }\n(self as any).all = [dep, new A(), (self as any).a?.b, 5, import.meta.env.PUBLIC_A];",
  'width.cjs': "module.exports = '2px';",
};
const prelude = (expression) =>
  cached(`css: { sass: { additionalData: ((width) => (text) => '$w: ' + width + ';' + text)(${expression}) } }`);
const packs = (site) => site.list(/\.pack$/, '.cache').map((name) => site.path(`.cache/${name}`));

async function expectFresh(site, env) {
  const warm = site.contents();
  site.remove('dist');
  site.spawns = false;
  await site.build(['--no-cache'], env);
  expect(warm).toEqual(site.contents());
}

test.each([
  ['an option', {}, { config: cached("css: { sass: { additionalData: '$w: 9px;' } }") }],
  [
    'what the config imports',
    { config: prelude("require('./width.cjs')") },
    { files: { 'width.cjs': "module.exports = '3px';" } },
  ],
  [
    'a variable that the config closes over',
    { config: prelude("process.env.WIDTH ?? '2px'") },
    { env: { WIDTH: '3px' } },
  ],
  ['a merged-in setting', {}, { config: cached('', "{ resolve: { alias: { dep: __dirname + '/width.cjs' } } }") }],
  ['a new .env', {}, { files: { '.env': 'PUBLIC_A=1' } }],
  ['a public variable', { files: { '.env': 'PUBLIC_A=1' } }, { env: { PUBLIC_A: '2' } }],
  ['browserslist', {}, { files: { '.browserslistrc': 'chrome 60' } }],
  ['an extended tsconfig', {}, { files: { 'base.json': { compilerOptions: { useDefineForClassFields: false } } } }],
  [
    'a new, nearer tsconfig',
    {},
    { files: { 'src/tsconfig.json': { compilerOptions: { useDefineForClassFields: false } } } },
  ],
  ['a Babel config', { files: { 'babel.config.js': babel(6) } }, { files: { 'babel.config.js': babel(7) } }],
  [
    'a PostCSS config',
    { files: { 'postcss.config.js': postcss('tan') } },
    { files: { 'postcss.config.js': postcss('plum') } },
  ],
  ['a Sass partial', {}, { files: { 'src/_part.scss': '$gap: 2px;' } }],
  ['a patched dependency', {}, { files: { 'node_modules/dep/index.js': "module.exports = 'patched!';" } }],
])('%s reaches the next build', async (name, before, after) => {
  const site = project({ ...files, ...before.files }, before.config ?? cached());
  // Only the real command makes a dependency of the config file, and only a new process loads a tool's config anew.
  const toolConfig = /^a \w+ config$/.test(name);
  if (name.includes('the config')) site.spawning();
  await site.build();
  if (toolConfig) site.spawning();
  const first = site.contents();
  expect(packs(site)).not.toEqual([]);
  site.write(after.files ?? {});
  if (after.config) site.configure(after.config);
  await site.build([], after.env);
  expect(site.contents()).not.toEqual(first);
  await expectFresh(site, after.env);
});

/** How many modules a build compiles. */
const built = async (site, args = []) => Number(/(\d+) compiled/.exec(await site.build(args))[1]);

test('an unchanged build compiles nothing, per env, until this package has another version', async () => {
  const counter = `(compiler) => {
    let count = 0;
    compiler.hooks.thisCompilation.tap('x', ({ hooks }) => hooks.buildModule.tap('x', () => void count++));
    compiler.hooks.done.tap('x', () => console.log(count, 'compiled'));
  }`;
  const site = project(files, `merge(${cached()}, { plugins: [${counter}] })`).spawning();
  const own = site.path('node_modules/webpack-prefab');
  for (const name of ['dist', 'package.json'])
    fs.cpSync(`${REPOSITORY}/${name}`, `${own}/${name}`, { recursive: true });
  await site.build();
  await site.build(['--mode', 'development']);
  expect(await built(site)).toBe(0);
  site.write({ 'node_modules/webpack-prefab/package.json': { ...require(`${own}/package.json`), version: '99.0.0' } });
  expect(await built(site)).toBeGreaterThan(0);
});

test.each([/index\.pack$/, /\d\.pack$/])(
  'a cache whose %s is truncated still gives correct output',
  async (pattern) => {
    const site = await build(files, cached());
    for (const pack of packs(site).filter((name) => pattern.test(name)))
      fs.truncateSync(pack, fs.statSync(pack).size >> 1);
    site.remove('dist');
    await site.build();
    await expectFresh(site);
  },
);

test('a killed build and two builds at once end in correct output', async () => {
  const site = project(files, cached()).spawning();
  const victim = site.webpack();
  await victim.prints(/Built/);
  victim.kill('SIGKILL');
  await victim.done;
  await Promise.all([site.build(), site.build()]);
  site.write({ 'src/_part.scss': '$gap: 3px;' });
  await site.build();
  expect(packs(site)).not.toEqual([]);
  await expectFresh(site);
});

test('a cache folder that cannot be written only warns', async () => {
  // A file in the way stops root too, which permissions would not.
  const site = await build({ ...files, '.cache': '' }, cached());
  expect(site.output).toContain('cannot be written to');
  expect(site.js).toContain('original');
});

test('caches that are no longer used expire', async () => {
  const site = project(
    {
      ...files,
      [`.cache/old-app-0123abcd/${onRspack ? 'rspack/a' : 'index'}.pack`]: '',
      '.cache/other/index.pack': '',
    },
    cached(),
  );
  for (const name of ['old-app-0123abcd', 'other']) fs.utimesSync(site.path(`.cache/${name}`), 0, 0);
  await site.build();
  expect([site.exists('.cache/old-app-0123abcd'), site.exists('.cache/other')]).toEqual([false, true]);
});

const COUNT_BUILT = `({ hooks }) => hooks.thisCompilation.tap('x', (compilation) => {
  let count = 0;
  compilation.hooks.buildModule.tap('x', () => void count++);
  compilation.hooks.seal.tap('x', () => console.log('built ' + count + ' modules'));
})`;
const DEBUG = '{ infrastructureLogging: { debug: /webpack-prefab/ } }';

test("a lock goes stale by time, whoever's pid it holds, and a fresh one is reported", async () => {
  const site = project(files, cached());
  await site.build();
  const [folder] = fs.readdirSync(site.path('.cache')).map((name) => `.cache/${name}`);
  site.write({ [`${folder}/owner`]: `${require('node:os').hostname()}\n1` });
  fs.mkdirSync(site.path(`${folder}/held`));
  expect(await site.build()).toContain('Another build is using the cache');
  fs.utimesSync(site.path(`${folder}/held`), 0, 0);
  expect(await site.build()).not.toContain('Another build');
});

test('the debug log says why this env, why the cache missed and what clean removed', async () => {
  const site = project({ 'src/index.js': '', 'dist/old.js': '' }, cached('', DEBUG));
  expect(await site.build()).toMatch(
    /"production", chosen by the default[^]*its first build[^]*Clean removed dist\/old\.js/,
  );
  expect(await site.build()).toContain('fits this config');
  site.write({ '.browserslistrc': 'chrome 90' });
  expect(await site.build()).toMatch(/these changed: targets/);
});

test('a restored cache serves a fresh checkout, whose files have new times', async () => {
  const site = await build(files, cached('', `{ plugins: [${COUNT_BUILT}] }`));
  site.write(files);
  expect(await site.build()).toContain('built 0 modules');
});

test.each(['$gap: 2px;', '$gap: 22px;'])('a change to %s under a pinned time reaches the next build', async (text) => {
  const site = project(files, cached());
  const pin = () => fs.utimesSync(site.path('src/_part.scss'), 1000, 1000);
  pin();
  await site.build();
  site.write({ 'src/_part.scss': text });
  pin();
  await site.build();
  expect(site.css).toContain(`margin:${text.slice(6, -1)}`);
});

test.each([
  ['edited', "fs.writeFileSync('src/_part.scss', '$gap: 2px;')"],
  ['replaced', "fs.rmSync('src/_part.scss'); fs.writeFileSync('src/part.scss', '$gap: 2px;')"],
])('a partial that is %s while its stylesheet compiles reaches the next build', async (_, save) => {
  const saver = `{ postcssPlugin: 'x', Once(root) { const fs = require('fs'); if (/margin: 1px/.test(root)) { ${save} } } }`;
  const site = await build(files, cached(`css: { postcss: { plugins: [${saver}] } }`));
  expect(site.css).toContain('margin:1px');
  await site.build();
  expect(site.css).toContain('margin:2px');
});

test('a module that an ES config imports, and a patched loader, reach the next build', async () => {
  const loader = (word) => `module.exports = (text) => text.replace('WORD', '${word}');`;
  const site = project(
    {
      'node_modules/swc-loader/index.js': "module.exports = require('./inner');",
      'node_modules/swc-loader/inner.js': loader('first'),
      'config/width.mjs': "export default '1px';",
      'src/a.scss': '.a { width: $w }',
      'src/index.js': "import './a.scss'; self.a = 'WORD';",
      'webpack.config.mjs': `import { createConfig, merge } from 'webpack-prefab'; import width from './config/width.mjs';
        export default merge(createConfig({ css: { sass: { additionalData: (text) => '$w: ' + width + ';' + text } } }),
          { module: { rules: [{ test: /index\\.js$/, enforce: 'pre', loader: 'swc-loader' }] } });`,
    },
    null,
  ).spawning();
  await site.build();
  site.write({ 'config/width.mjs': "export default '2px';" });
  await site.build();
  expect(site.css).toContain('2px');
  site.write({ 'node_modules/swc-loader/inner.js': loader('other') });
  await site.build();
  expect(site.js).toContain('other');
});

test('ts-loader fails again on the same type error, and writes its declarations each time', async () => {
  const compilerOptions = {
    strict: true,
    declaration: true,
    outDir: 'dist',
    rootDir: 'src',
    module: 'esnext',
    moduleResolution: 'bundler',
    types: [],
    lib: ['es5'],
  };
  const site = project(
    {
      'tsconfig.json': { compilerOptions, include: ['src'] },
      'src/index.ts': "import type { Price } from './price';\nexport const total: Price = 3;",
      'src/price.ts': 'export type Price = number;',
    },
    cached("kind: 'library'", "{ module: { rules: [{ test: /\\.ts$/, loader: 'ts-loader' }] } }"),
  );
  await site.build();
  await site.build();
  expect(site.list(/index\.d\.ts$/)).toHaveLength(1);
  site.write({ 'src/price.ts': 'export type Price = string;' });
  // On Rspack, ts-loader itself fails as it reports the error.
  for (let round = 0; round < 2; round++) expect(await site.fail()).toContain(onRspack ? 'ts-loader' : 'TS2322');
});
