// What is particular to Rspack. The tests of the features run on both engines.
const { browserTest, project, RED, REPOSITORY, show } = require('../support');

const RSPACK = `${REPOSITORY}/node_modules/@rspack/cli/bin/rspack.js`;
const CLI = `${REPOSITORY}/dist/src/cli/cli.js`;
const from = (entry, more = '{}') =>
  `const { createConfig, merge } = require('${entry}'); module.exports = merge(createConfig({ cache: false }), ${more});`;
const onRspack = (files, more) => project({ 'rspack.config.cjs': from('webpack-prefab/rspack', more), ...files }, null);

test('no JavaScript runs for the usual script or stylesheet, and webpack is never loaded', async () => {
  const names = [...Array(40).keys()];
  const site = onRspack(
    {
      ...Object.fromEntries(
        names.flatMap((n) => [
          [
            `src/${n}.tsx`,
            `import c from './${n}.module.css'; import './${n}.css'; ${n ? `import './${n - 1}';` : ''} export default c.a as string;`,
          ],
          [`src/${n}.module.css`, '.a { top: 0 }'],
          [`src/${n}.css`, 'a { top: 0 }'],
        ]),
      ),
      'src/index.js': "import './first.css';",
      'src/first.css': 'a { top: 0 }',
    },
    // Rspack asks JavaScript about a loader until it has learnt that it has no pitch. So the rest waits for the first two files.
    `{ plugins: [(compiler) => {
      const files = [];
      const rest = compiler.rspack.EntryPlugin.createDependency('./src/39');
      compiler.hooks.finishMake.tapAsync('x', (compilation, done) => compilation.addEntry(compiler.context, rest, { name: 'rest' }, done));
      compiler.hooks.thisCompilation.tap('x', (compilation) =>
        compiler.rspack.NormalModule.getCompilationHooks(compilation).loader.tap('x', (loader) => files.push(require('path').basename(loader.resourcePath))));
      process.on('exit', () => console.log('in JavaScript:', files.sort().join(), Object.keys(require.cache).join()));
    }] }`,
  );
  const output = await site.node([RSPACK, 'build']);
  expect(output).toMatch(/rest\S*\.css/);
  expect(/in JavaScript: (\S*)/.exec(output)[1]).toBe('first.css,index.js');
  expect(output).toMatch(/html-webpack-plugin/);
  expect(output).not.toMatch(/node_modules.(?:webpack|css-loader|@swc.core|mini-css-extract-plugin)[\\/]/);
});

test.each([
  [['>0.2%', 'not dead', 'not op_mini all'], true],
  [['last 1 firefox version', 'last 1 safari version'], true],
  [['unreleased versions'], true],
  [['last 1 edge version', 'ie 11'], false],
  [['last 1 edge version', 'ios_saf 9.0-9.2', 'android 4.4.3-4.4.4'], false],
  [['last 1 edge version', 'op_mini all'], false],
])('browsers that are newer than Rspack knows do no harm: %j', async (production, hasArrows) => {
  const site = onRspack({
    'package.json': { browserslist: { production, development: ['chrome 100'] } },
    'src/index.js': "import('./a.js');",
    'src/a.js': 'console.log(1);',
  });
  await site.node([RSPACK, 'build']);
  expect(site.js.includes('=>')).toBe(hasArrows);
});

test('a build on webpack never loads Rspack', async () => {
  const site = project(
    { 'src/index.js': '' },
    `(process.on('exit', () => console.log(Object.keys(require.cache).join())), createConfig())`,
  );
  expect(await site.spawning().build()).not.toMatch(/@rspack/);
});

describe('a config on the wrong engine', () => {
  const cure = (entry) => new RegExp(`Import createConfig from '${entry}'`);
  const files = {
    'src/index.js': '',
    'w.cjs': from('webpack-prefab'),
    'r.cjs': from('webpack-prefab/rspack').replace('{ cache: false }', ''),
  };

  test('is refused by the command', async () => {
    const site = project(files, null).spawning();
    expect(await site.node([RSPACK, '-c', 'w.cjs'], { fails: true })).toMatch(cure('webpack-prefab/rspack'));
    expect(await site.fail(['-c', 'r.cjs'])).toMatch(cure('webpack-prefab'));
  });

  test('is refused by the API', async () => {
    const run = (code) => project(files, null).node(['-e', code], { fails: true });
    expect(await run("require('@rspack/core').rspack(require('./w.cjs'))")).toMatch(cure('webpack-prefab/rspack'));
    expect(await run("require('@rspack/core').rspack(require('webpack-prefab').createConfig())")).toMatch(
      cure('webpack-prefab/rspack'),
    );
    expect(await run("require('webpack')(require('./r.cjs'))")).toMatch(cure('webpack-prefab'));
  });
});

test('a missing @rspack/core gives its install command', async () => {
  const site = project({}, null);
  const script = `const Module = require('node:module'), resolve = Module._resolveFilename;
    Module._resolveFilename = (request, ...rest) => resolve(request.startsWith('@rspack/') ? 'missing' : request, ...rest);
    require('webpack-prefab/rspack').createConfig();`;
  expect(await site.node(['-e', script], { fails: true })).toMatch(/npm install -D @rspack\/core/);
});

test.each([
  ["{ plugins: [new (require('mini-css-extract-plugin'))()] }", /use rspack\.CssExtractRspackPlugin/],
  ['{ resolve: { plugins: [{ apply() {} }] } }', /Rspack has no "resolve\.plugins"/],
])('what it cannot do is refused: %s', async (more, message) => {
  expect(await onRspack({ 'src/index.js': '' }, more).node([RSPACK], { fails: true })).toMatch(message);
});

test('a tsconfig that changes under watch asks for a restart', async () => {
  const site = onRspack({ 'src/index.tsx': '', 'tsconfig.json': {} });
  const watcher = site.start([RSPACK, '--watch']);
  await watcher.prints(/Built/);
  site.write({ 'tsconfig.json': { compilerOptions: { jsxImportSource: 'preact' } } });
  expect((await watcher.prints(/ERROR in .*/))[0]).toMatch(/tsconfig\.json has changed how scripts are compiled/);
});

browserTest("init moves a config over, with webpack's own plugins", async () => {
  const site = project(
    {
      'package.json': { scripts: { build: 'webpack', watch: 'webpack --watch' } },
      'webpack.config.js': `const webpack = require('webpack'); const Html = require('html-webpack-plugin');
        module.exports = { plugins: [new Html(), new webpack.DefinePlugin({ WORD: '"tea"' })] };`,
      'src/index.js': `import './a.css'; ${show('<p>a</p>')} window.result = WORD;`,
      'src/a.css': 'p { color: red }',
    },
    null,
  );
  expect(await site.node([CLI, 'init', '--no-install', '--engine', 'rspack'])).toMatch(
    /watch: the same, but .*no longer minified/,
  );
  expect(site.text('rspack.config.js')).toMatch(/webpack-prefab\/rspack[^]*require\('@rspack\/core'\)/);
  expect(JSON.parse(site.text('package.json')).scripts).toEqual({
    build: 'rspack build',
    watch: 'rspack build --watch --mode development',
  });
  await site.node([require.resolve('@rspack/cli/package.json').replace('package.json', 'bin/rspack.js'), 'build']);
  const page = await site.open();
  expect([await page.result(), await page.css('p', 'color')]).toEqual(['tea', RED]);
});

test('types follow the engine', async () => {
  const site = project(
    {
      'tsconfig.json': {
        compilerOptions: { strict: true, noEmit: true, skipLibCheck: true, module: 'preserve', types: ['node'] },
      },
      'a.ts': `import { rspack } from '@rspack/core';
        import { createConfig, merge } from 'webpack-prefab/rspack';
        import { createReactApp } from 'webpack-prefab/presets';
        const config = createConfig(createReactApp(), { fragments: { mine: ({ serve }, base) => ({ ...base, lazyCompilation: serve }) } });
        rspack(merge(config, { plugins: [new rspack.CopyRspackPlugin({ patterns: ['a'] })] }));
        // @ts-expect-error This is webpack's.
        config.recordsPath = 'a';`,
    },
    null,
  );
  expect(await site.node([require.resolve('typescript/bin/tsc')])).toBe('');
});
