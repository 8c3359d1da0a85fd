const { execFileSync } = require('node:child_process');
const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { project, REPOSITORY } = require('../support');
const { readPublicTypes } = require('../support/public-types');

const types = readPublicTypes();
const read = (file) => readFileSync(join(REPOSITORY, file), 'utf8');

// A line that leaves this snapshot breaks somebody's config.
test('the public API is pinned', () => {
  expect({
    values: Object.keys(require('webpack-prefab')).sort().join(' '),
    presets: Object.keys(require('webpack-prefab/presets')).sort().join(' '),
    types: types.names.join(' '),
    context: types.context.join(' '),
    options: types.options.map(({ path }) => path),
    imports: [...read('client.d.ts').matchAll(/declare module '(.*)'/g)]
      .map((match) => match[1])
      .sort()
      .join(' '),
  }).toMatchSnapshot();
});

test("it loads by import too, merge is webpack-merge's own, and nothing else is reachable", async () => {
  expect(require('webpack-prefab').merge).toBe(require('webpack-merge').merge);
  const script = `import { createConfig, merge } from 'webpack-prefab'; import { staging } from 'webpack-prefab/presets';
    console.log(typeof createConfig, typeof merge, staging.devtool, await import('webpack-prefab/dist/src/shared/util.js').catch((error) => error.code));`;
  expect(await project({ 'a.mjs': script }).node(['a.mjs'])).toBe(
    'function function source-map ERR_PACKAGE_PATH_NOT_EXPORTED\n',
  );
});

test('docs/options.md lists exactly the options of the types, and each has a default in its doc comment', () => {
  // These pass through to webpack-dev-server, whose manual describes them.
  const own = types.options.filter(({ path, documented }) => documented || !path.startsWith('devServer.'));
  expect([...read('docs/options.md').matchAll(/^\| `([\w.]+)` /gm)].map((match) => match[1]).sort()).toEqual(
    own.map(({ path }) => path).sort(),
  );
  expect(own.filter(({ documented }) => !documented)).toEqual([]);
});

test('calling createConfig loads no heavy tool', async () => {
  const script = "require('webpack-prefab').createConfig(); console.log(Object.keys(require.cache).join('\\n'))";
  const loaded = await project({}).node(['-e', script]);
  expect(loaded).toContain('create-config.js');
  expect(loaded).not.toContain('dist/vendor');
  expect(loaded).not.toMatch(
    /node_modules.(?:@swc|@babel|sass|lightningcss|postcss|parse5|js-yaml|html-webpack-plugin|webpack[\\/])/,
  );
});

test('the tarball holds only what users need', () => {
  const [{ files }] = JSON.parse(
    execFileSync('npm', ['pack', '--dry-run', '--json', '--ignore-scripts'], { cwd: REPOSITORY, encoding: 'utf8' }),
  );
  const others = files
    .map(({ path }) => path)
    .filter((path) => !/^dist\/(?:vendor\/|(?:src|presets)\/.*\.(?:js|d\.ts)$)/.test(path));
  expect(others.sort()).toEqual([
    'CHANGELOG.md',
    'LICENSE',
    'README.md',
    'client.d.ts',
    'dist/src/engine/rspack/no-paths.json',
    'dist/src/features/styles/stand-in.css',
    'jest-preset.js',
    'package.json',
  ]);
});

test('each bundled package ships with its licence', () => {
  const files = readdirSync(join(REPOSITORY, 'dist/vendor')).filter((name) => name.endsWith('.js'));
  expect(files).toContain('sass-embedded.js');
  for (const text of files.map((name) => read(`dist/vendor/${name}`))) {
    const held = [...text.matchAll(/^\/\/ .*node_modules\/((?:@[^/]+\/)?[^/]+)/gm)].map(([, name]) => name);
    expect(held.length).toBeGreaterThan(0);
    for (const name of new Set(held)) expect(text.includes(`/*! Contains ${name} `)).toBe(true);
  }
  expect(read('dist/vendor/react-refresh-webpack-plugin/LICENSE')).toContain('MIT');
});
