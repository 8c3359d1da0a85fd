const { createConfig } = require('webpack-prefab');
const presets = require('webpack-prefab/presets');
const { build, project } = require('../support');

const production = (...layers) => createConfig({ env: 'production' }, ...layers);
const enabled = (name, ...layers) => {
  let on;
  production(...layers, { fragments: { probe: (context) => ((on = context.enabled(name)), {}) } });
  return on;
};

describe('layers', () => {
  test('a later layer wins, objects merge deeply and undefined is ignored', () => {
    const { output } = production(
      { filenames: { js: 'a.js', chunk: 'b.js' }, publicPath: '/x/' },
      { filenames: { js: 'c.js' }, publicPath: undefined },
    );
    expect(output).toMatchObject({ filename: 'c.js', chunkFilename: 'b.js', publicPath: '/x/' });
  });

  test('entry is replaced whole', () => {
    expect(production({ entry: { a: './a' } }, { entry: { b: './b' } }).entry).toEqual({ b: './b' });
  });

  test('each argument is followed by its own envs entries, along the extends chain', () => {
    const shared = { envs: { production: { publicPath: '/shared/', outDir: 'out' }, qa: { extends: 'staging' } } };
    expect(createConfig(shared, { env: 'qa' })).toMatchObject({
      devtool: 'source-map',
      output: { publicPath: '/shared/' },
    });
    expect(createConfig(shared, { env: 'qa', publicPath: '/mine/' }).output.publicPath).toBe('/mine/');
  });

  test('arguments, process.env and other calls are left alone', () => {
    const freeze = (value) =>
      typeof value === 'object' ? Object.freeze((Object.values(value).forEach(freeze), value)) : value;
    const before = JSON.stringify([process.env, presets]);
    const first = production(
      freeze({
        hashing: { length: 12 },
        css: { sass: { loadPaths: ['x'] } },
        fragments: { css: { resolve: { alias: { a: 'b' } } } },
      }),
    );
    first.resolve.extensionAlias['.js'].push('.x');
    expect(production()).toMatchObject({
      output: { hashDigestLength: 8 },
      resolve: { extensionAlias: { '.js': ['.js', '.ts', '.tsx'] } },
    });
    expect(JSON.stringify([process.env, presets])).toBe(before);
  });

  test.each([
    [
      'an object does not switch on what a preset has off',
      'minify',
      [{ env: 'development', minify: { dropConsole: true } }],
      false,
    ],
    ['true does', 'minify', [{ env: 'development', minify: true }], true],
    ['an object switches on an opt-in fragment', 'budgets', [{ budgets: { js: 1 } }], true],
    ['unless a layer has it off', 'budgets', [{ budgets: false }, { budgets: { js: 1 } }], false],
    ['fragments drops one', 'hashing', [{ fragments: { hashing: false } }], false],
    [
      'a later layer drops one that an earlier layer added',
      'mine',
      [{ fragments: { mine: {} } }, { fragments: { mine: false } }],
      false,
    ],
  ])('%s', (_, name, layers, expected) => expect(enabled(name, ...layers)).toBe(expected));

  test('switching a fragment off and on keeps its options', () => {
    expect(production({ hashing: { length: 12 } }, { hashing: false }, { hashing: true }).output.hashDigestLength).toBe(
      12,
    );
  });

  test('replacing a fragment does not change what others share', () => {
    expect(production({ fragments: { hashing: () => ({}) } }).output.filename).toContain('[contenthash]');
  });
});

test.each([
  [{ css: { module: true } }, 'unknown option "css.module". Did you mean "css.modules"?'],
  [{ envs: { qa: { minfy: false } } }, 'Did you mean "envs.qa.minify"?'],
  [{ assets: { inlineLimit: '4kb' } }, '"assets.inlineLimit" must be a whole number from 0'],
  [{ minify: { js: 'esbuild' } }, "'swc' or 'terser'"],
  [{ copy: { patterns: [{ to: 'x' }] } }, '"copy.patterns[0].from" is required'],
  [{ define: { prefix: '' } }, 'every secret would be published'],
  [{ budgets: { js: 'large' } }, "a size such as '170 kB'"],
  [{ envs: { qa: { kind: 'ssr' } } }, 'an envs entry cannot hold it'],
  [{ envs: { a: { extends: 'b' }, b: { extends: 'a' } } }, /a -> b -> a.*production/],
  [{ envs: { a: { extends: 'stagin' } } }, /Did you mean "staging".*development/],
  [{ env: 'constructor' }, 'unknown env "constructor"'],
  [{ fragments: { minfy: false } }, 'Did you mean "fragments.minify"?'],
  [{ fragments: { mine: () => undefined } }, '"fragments.mine" must return'],
  [{ plugins: [] }, 'merge(createConfig(), { plugins'],
  [{ html: { template: 'missing.html' } }, 'no such file'],
  [{ entry: 'nowhere/*.ts' }, 'matches no file'],
])('%j is refused', (options, message) => expect(() => production(options)).toThrow(message));

describe('the env', () => {
  const files = { 'src/index.js': '' };
  const printEnv = (options = '') =>
    `createConfig({ ${options} envs: { qa: {} }, fragments: { probe: ({ env }) => { console.log(env); process.exit(); } } })`;

  test.each([
    [['--env', 'preset=qa'], { NODE_ENV: 'test' }, 'qa'],
    [['--env', 'a', 'preset=staging', '--mode=production'], {}, 'staging'],
    [['--mode', 'development'], { NODE_ENV: 'test' }, 'development'],
    [['serve'], { NODE_ENV: 'staging' }, 'staging'],
    [['--watch'], { NODE_ENV: 'other' }, 'development'],
    [['serve'], {}, 'development'],
    [[], {}, 'production'],
  ])('for %j with %j is %s', async (args, env, expected) => {
    expect(await project(files, printEnv()).spawning().build(args, env)).toBe(`${expected}\n`);
  });

  test('is the option first of all', async () => {
    expect(await project(files, printEnv("env: 'test',")).spawning().build(['--env', 'preset=qa'])).toBe('test\n');
  });

  test("is not read from another program's flags", async () => {
    expect(await project(files, printEnv()).node(['webpack.config.cjs', 'serve', '--mode', 'development'])).toBe(
      'production\n',
    );
  });

  test('cannot be contradicted by a mode', async () => {
    expect(await project(files).fail(['--mode', 'none'])).toMatch(/--mode none contradicts the "production" preset/);
    expect(await project(files).fail(['--mode', 'development', '--env', 'preset=staging'])).toMatch(
      /development.*"staging"/,
    );
    expect(await project(files, "merge(createConfig(), { mode: 'development' })").fail()).toMatch(
      /"development" contradicts the "production"/,
    );
  });

  test('test is production mode with plain, readable files', async () => {
    const site = await build(
      { 'src/index.js': 'const aLongName = process.env.NODE_ENV; globalThis.result = aLongName;' },
      { env: 'test' },
    );
    expect(site.text('dist/js/main.js')).toContain('aLongName');
    expect(await site.evaluate()).toBe('production');
  });
});

test('src/main.* is the entry where there is no src/index.*', async () => {
  const site = project({ 'src/main.ts': 'console.log("from main");' });
  await site.build();
  expect(site.js).toContain('from main');
  site.write({ 'src/index.js': 'console.log("from index");' });
  await site.build();
  expect(site.js).toContain('from index');
});

test('no optional peer has a range, and an old one only matters to a file that needs it', async () => {
  const { peerDependencies, peerDependenciesMeta } = require('../../package.json');
  expect(new Set(Object.keys(peerDependenciesMeta).map((name) => peerDependencies[name]))).toEqual(new Set(['*']));
  const site = project({
    'package.json': { dependencies: { vue: '2' } },
    'node_modules/vue/package.json': { version: '2.7.16' },
    'node_modules/vue/index.js': '',
    'src/index.js': "import 'vue';",
  });
  await site.build();
  site.write({ 'src/index.js': "import './a.vue';", 'src/a.vue': '<template><p/></template>' });
  expect(await site.fail()).toMatch(
    /a\.vue needs the "vue" package in version 3\.2\.13 or later, and 2\.7\.16 is installed/,
  );
});
