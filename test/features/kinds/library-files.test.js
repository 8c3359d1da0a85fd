const { browserTest, build, png, project, RED, settles } = require('../../support');

const library = (options = {}, more = {}) =>
  `['esm', 'cjs'].map((format) => createConfig({ kind: 'library', library: { format, ...${JSON.stringify(options)} } }, ${JSON.stringify(more)}))`;

/** What an expression gives in Node for each format, where `load(name)` gives a file's exports. */
async function inBoth(site, expression) {
  const run = async (load) =>
    JSON.parse(
      await site.node([
        '-e',
        `const load = ${load}; (async () => console.log(JSON.stringify(await (${expression}))))()`,
      ]),
    );
  const esm = await run('(name) => import(`./dist/${name}.mjs`)');
  expect(await run('async (name) => require(`./dist/${name}.cjs`)')).toEqual(esm);
  return esm;
}

/** Builds an app that imports the library from `lib`. */
async function consume(site, source) {
  site.write({ 'app.js': source });
  site.configure({ entry: './app.js' });
  await site.build();
  return site.open();
}

describe('several entries', () => {
  const entry = { main: './src/index.js', 'forms/input': './src/input.js' };
  const files = {
    'package.json': { name: 'kit', dependencies: { dep: '*' } },
    'node_modules/dep/index.js': "exports.dep = 'dep';",
    'node_modules/bundled/package.json': { type: 'module', exports: './index.js' },
    'node_modules/bundled/index.js': "export const token = {}; export const never = () => 'never used';",
    'src/index.js': `export * from './barrel'; export { input } from './input'; export { token } from 'bundled';
      export { default as old } from './old.cjs'; export const tongue = (name) => import(\`./tongues/\${name}.js\`);`,
    'src/barrel.js': "export * from './count'; export * as all from './count';",
    'src/count.js': 'export let count = 0; export const add = () => ++count;',
    'src/old.cjs': "module.exports = { dep: require('dep').dep, add: require('./count').add };",
    'src/tongues/de.js': "import { add } from '../count'; export default () => `Zahl ${add()}`;",
    'src/input.js': `import { add } from './count'; import old, { dep } from './old.cjs'; import { token } from 'bundled';
      export const input = () => [add(), dep && old, token];`,
  };

  test.each([
    ['as they are', {}, {}],
    [
      'minified, hashed and mapped',
      {},
      { minify: true, devtool: 'source-map', filenames: { chunk: '[name].[contenthash].[format]' } },
    ],
    ['with a file for each module', { preserveModules: true }, {}],
  ])('share one copy of each module, %s', async (_, options, { filenames, ...more }) => {
    const chunk =
      filenames && ", { filenames: { chunk: 'parts/[name].[contenthash].' + (format === 'esm' ? 'mjs' : 'cjs') } }))";
    const config = library(options, { entry, ...more });
    const site = await build(files, chunk ? config.replace(/\)\)$/, chunk) : config);
    const seen = await inBoth(
      site,
      `Promise.all([load('main'), load('forms/input')]).then(async ([main, { input }]) => {
        const [first, old, token] = input();
        return [first, main.add(), main.count, main.all.count, old.add(), old.dep, (await main.tongue('de')).default(),
          old === main.old, token === main.token, input === main.input];
      })`,
    );
    expect(seen).toEqual([1, 2, 2, 2, 3, 'dep', 'Zahl 4', true, true, true]);
    expect(site.js).not.toMatch(more.minify ? /never used|~part/ : /['"]~part/);
  });

  test('an edit that makes a module shared gives it a file, under --watch', async () => {
    const site = project(
      {
        'src/a.js': "export { token } from './token';",
        'src/b.js': 'export const token = 1;',
        'src/token.js': "export const token = { says: 'one copy' };",
      },
      { kind: 'library', entry: { a: './src/a.js', b: './src/b.js' } },
    );
    await site.webpack(['--watch'], {}, site.startWarm).prints(/Built/);
    site.write({ 'src/b.js': "export { token } from './token';" });
    await settles(
      async () => site.list(/\.mjs$/).filter((file) => site.text(`dist/${file}`).includes('one copy')),
      ['token.mjs'],
    );
    await settles(async () => /token\.mjs/.test(site.text('dist/a.mjs')), true);
  });
});

test('entries that are CommonJS export what they assign', async () => {
  const site = await build(
    {
      'src/a.js': "module.exports = () => require('./state').add();",
      'src/b.js': "exports.add = require('./state').add;",
      'src/state.js': 'let count = 0; exports.add = () => ++count;',
    },
    { kind: 'library', library: { format: 'cjs' }, entry: { a: './src/a.js', b: './src/b.js' } },
  );
  expect(await site.node(['-p', "[require('./dist/a.cjs')(), require('./dist/b.cjs').add()].join()"])).toBe('1,2\n');
});

test.each([false, true])('a directive stays at the top of a file of its own, with minify: %s', async (minify) => {
  const site = await build(
    {
      'src/index.ts': "export { toggle } from './toggle'; export { save } from './actions'; export const plain = 1;",
      'src/toggle.ts':
        '/* Licence */\n"use client"\nimport { state } from \'./state\';\nexport const toggle = () => state;',
      'src/state.ts': "export const state = 'off';",
      'src/actions.ts': "'use server';\nexport async function save() {}",
    },
    library({}, { minify }),
  );
  for (const ending of ['mjs', 'cjs']) {
    const directives = (name) =>
      require('acorn')
        .parse(site.text(`dist/${name}.${ending}`), { ecmaVersion: 'latest', sourceType: 'module' })
        .body.flatMap(({ directive }) => (directive && directive !== 'use strict' ? directive : []));
    expect(['main', 'toggle', 'actions'].map(directives)).toEqual([[], ['use client'], ['use server']]);
  }
  expect(await inBoth(site, "load('main').then((main) => main.toggle())")).toBe('off');
  expect(site.read(/\.mjs$/)).not.toMatch(/__webpack|__rspack/i);
});

browserTest('a lazy part brings its styles and their images into the app that uses it', async () => {
  const site = await build(
    {
      'src/index.js': "import './base.css'; export const open = () => import('./dialog');",
      'src/base.css': 'body { margin: 3px }',
      'src/dialog.js':
        "import look from './dialog.module.css'; document.body.innerHTML = `<p class=${look.box}>a</p>`;",
      'src/dialog.module.css':
        '.box { color: red; background: url(./sky.png) } .box::after { content: "</style>`${a}" }',
      'src/sky.png': png(90),
    },
    { kind: 'library', outDir: 'lib' },
  );
  expect(site.list(/\.css$/, 'lib')).toEqual(['css/main.css']);
  const page = await consume(site, "import { open } from './lib/main.mjs'; window.result = open().then(() => 'open');");
  expect([await page.result(), await page.css('p', 'color')]).toEqual(['open', RED]);
});

describe('preserveModules', () => {
  test('keeps folders, cycles, data and import()', async () => {
    const site = await build(
      {
        'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
        'src/index.ts': `export * from '@/maths/even'; export { default as sizes } from './sizes.yaml';
          export const later = () => import('./later/index').then(({ word }) => word);`,
        'src/maths/even.ts':
          "import { odd } from './odd'; export const even = (n: number): boolean => n === 0 || odd(n - 1);",
        'src/maths/odd.ts':
          "import { even } from './even'; export const odd = (n: number): boolean => n !== 0 && even(n - 1);",
        'src/later/index.ts': "import words from './words.json'; export const word = words.late;",
        'src/later/words.json': { late: 'late' },
        'src/sizes.yaml': 'small: 1',
      },
      library({ preserveModules: true }),
    );
    expect(site.list(/\.mjs$/)).toEqual(['later/index.mjs', 'main.mjs', 'maths/even.mjs', 'maths/odd.mjs']);
    expect(
      await inBoth(site, "load('main').then(async (main) => [main.even(4), main.sizes, await main.later()])"),
    ).toEqual([true, { small: 1 }, 'late']);
    expect(site.read(/\.mjs$/)).not.toMatch(/__webpack|__rspack/i);
  });

  browserTest('gives a consumer the styles and images of what it uses, Vue files too', async () => {
    const site = await build(
      {
        'package.json': { name: 'kit', sideEffects: ['**/*.css'], peerDependencies: { vue: '*' } },
        'src/index.js': "export { default as Card } from './card/Card.vue'; export { chart } from './chart';",
        'src/card/Card.vue': `<script setup>import look from '../look.module.scss'; import logo from './logo.png'; import '../reset.css';</script>
          <template><p :class="look.wide"><img :src="logo"></p></template><style scoped>p { color: red }</style>`,
        'src/card/logo.png': png(90),
        'src/look.module.scss': '.wide { width: 70px + 7px }',
        'src/reset.css': 'body { margin: 3px }',
        'src/chart.js': "import './reset.css'; import './chart.css'; export const chart = 'a chart';",
        'src/chart.css': 'canvas { height: 55px }',
      },
      { kind: 'library', outDir: 'lib', library: { preserveModules: true } },
    );
    const page = await consume(
      site,
      "import { createApp } from 'vue'; import { Card } from './lib/main.mjs'; createApp(Card).mount('body');",
    );
    expect([await page.css('p', 'color'), await page.css('p', 'width'), await page.css('body', 'margin')]).toEqual([
      RED,
      '77px',
      '3px',
    ]);
    expect(await page.evaluate(() => document.images[0].decode().then(() => document.images[0].naturalWidth))).toBe(90);
    expect(site.js + site.css).not.toMatch(/55px|a chart/);
  });

  test('is an error with UMD', async () => {
    const site = project(
      { 'src/index.js': '' },
      { kind: 'library', library: { format: 'umd', preserveModules: true } },
    );
    expect(await site.fail()).toMatch(/preserveModules.*UMD/);
  });
});

test('a file of the output that package.json names, and that is not there, gets a warning', async () => {
  const site = await build(
    {
      'package.json': {
        main: 'dist/main.cjs',
        types: './dist/index.d.ts',
        exports: { '.': { import: './dist/main.mjs', require: './dist/main.js' }, './package.json': './package.json' },
      },
      'src/index.js': 'export const a = 1;',
    },
    library(),
  );
  expect(site.output.match(/WARNING.*/g)).toEqual([
    expect.stringMatching(/exports.*dist\/main\.js/),
    expect.stringMatching(/types.*dist\/index\.d\.ts/),
  ]);
});
