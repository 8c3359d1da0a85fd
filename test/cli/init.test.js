const { chmodSync } = require('node:fs');
const { delimiter } = require('node:path');
const { transformSync } = require('esbuild');
const { browserTest, CLI, png, project, RED, show } = require('../support');

const old = (files) => project(files, null);
const init = (site, args = [], options) => site.prefab(['init', '--no-install', '--no-compare', ...args], options);
const everything = (site) =>
  Object.entries(site.contents('.')).filter(([file]) => !/^(?:node_modules|dist)/.test(file));
const scriptsOf = (site) => JSON.parse(site.text('package.json')).scripts;

/** What a dry run prints for one old config. */
async function moved(config, files = {}, options = undefined) {
  const site = old({ 'package.json': { scripts: { build: 'webpack' } }, 'webpack.config.js': config, ...files });
  const output = await init(site, ['--dry-run'], options);
  return { output, config: /config\.\w+:\n\n([^]*?\n)\n\n(?=[A-Z])/.exec(output)[1] };
}

describe('a hand-written config', () => {
  const shop = {
    'package.json': {
      scripts: {
        build: 'rimraf site && cross-env NODE_ENV=production webpack --config config/webpack.prod.js --progress',
        start: 'webpack-dev-server --inline --open --config=config/webpack.dev.js',
        server: 'webpack -c config/server.js',
      },
    },
    'config/webpack.common.js': String.raw`const path = require('path');
const webpack = require('webpack');
const Html = require('html-webpack-plugin');
const Copy = require('copy-webpack-plugin');
const Stamp = require('./stamp');
const constants = { __REGION__: JSON.stringify(process.env.SHOP_REGION || 'north') };
constants.__VERSION__ = JSON.stringify(require('../package.json').version || 'none');

module.exports = (mode) => ({
  entry: { shop: path.resolve(__dirname, '../app/start.js') },
  output: { path: path.resolve(__dirname, '../site'), publicPath: process.env.SHOP_CDN || '/' },
  resolve: { extensions: ['.js', '.note'], alias: { '@lib': path.join(__dirname, '..', 'app/lib') } },
  externals: { analytics: 'location' },
  module: {
    rules: [
      { test: /\.js$/, use: { loader: 'babel-loader', options: { presets: ['@babel/preset-env'] } } },
      { test: /\.(png|jpe?g)$/, loader: 'file-loader' },
      { test: /\.note$/, use: path.resolve(__dirname, 'shout-loader.js') },
      { test: /\.css$/, use: ['style-loader', { loader: 'css-loader', options: { modules: true } }] },
      {
        test: /\.scss$/,
        use: ['style-loader', 'css-loader', { loader: 'sass-loader', options: { additionalData: '$ink: red;' } }],
      },
    ],
  },
  plugins: [
    new Html({ template: 'app/page.html', title: 'Teas' }),
    new Copy({ patterns: [{ from: 'static' }] }),
    new webpack.DefinePlugin(constants),
    new Stamp(mode),
  ],
});`,
    'config/webpack.prod.js': `const { merge } = require('webpack-merge');
module.exports = merge(require('./webpack.common')('production'), { mode: 'production', devtool: 'source-map' });`,
    'config/webpack.dev.js': `const { merge } = require('webpack-merge');
module.exports = merge(require('./webpack.common')('development'), {
  devServer: { port: 4000, hot: true, contentBase: 'site', proxy: { '/api': 'http://localhost:3000' }, before() {} },
});`,
    'config/stamp.js': `module.exports = class Stamp {
  constructor(text) { this.text = text; }
  apply(c) { c.hooks.thisCompilation.tap('S', (x) => x.emitAsset('stamp.txt', new c.webpack.sources.RawSource(this.text))); }
};`,
    'config/shout-loader.js': 'module.exports = (text) => `export default ${JSON.stringify(text.toUpperCase())};`;',
    'static/robots.txt': 'all',
    'app/page.html': '<!doctype html><title><%= htmlWebpackPlugin.options.title %></title><p>a</p>',
    'app/lib/price.js': 'export const price = 4;',
    'app/hello.note': 'hello',
    'app/card.css': '.card { top: 0 }',
    'app/look.scss': 'p { color: $ink }',
    'app/start.js': `import './look.scss'; import classes from './card.css'; import { price } from '@lib/price';
      import note from './hello'; import place from 'analytics';
      window.result = [price, note, __REGION__, __VERSION__, document.title, typeof classes.card, place.pathname];`,
  };

  browserTest('in three files becomes one, which builds the same page', async () => {
    const site = old(shop);
    const sources = everything(site).filter(([file]) => file !== 'package.json');
    const output = await init(site, [], { env: { SHOP_REGION: 'a-secret-value' } });
    expect(site.text('webpack.config.js')).toMatchSnapshot();
    expect(scriptsOf(site)).toEqual({
      build: 'rimraf site && cross-env NODE_ENV=production webpack',
      start: 'webpack serve --open',
      server: 'webpack -c config/server.js',
    });
    expect(output).toMatch(/Not moved:\n.*devServer\.before/);
    expect(everything(site)).toEqual(expect.arrayContaining(sources));

    await site.build([], { SHOP_REGION: 'south' });
    const page = await site.open('', { out: 'site' });
    expect(await page.result()).toEqual([4, 'HELLO', 'south', 'none', 'Teas', 'string', '/']);
    expect([await page.css('p', 'color'), site.text('site/stamp.txt'), site.text('site/robots.txt')]).toEqual([
      RED,
      'production',
      'all',
    ]);

    const after = everything(site);
    expect(await init(site)).toMatch(/nothing was changed/);
    expect(everything(site)).toEqual(after);
  });

  test('without pages keeps its file names, and the files beside them', async () => {
    const site = old({
      'package.json': { scripts: { build: 'webpack' } },
      'webpack.config.js': String.raw`module.exports = { output: { filename: 'bundle.js' },
        module: { rules: [{ test: /\.css$/, use: ['style-loader', 'css-loader'] }] } };`,
      'dist/index.html': '<script src="bundle.js"></script>',
      'src/index.js': "import './a.css';",
      'src/a.css': 'a { top: 0 }',
    });
    expect(await init(site)).toMatch(/The project builds/);
    expect(site.list()).toEqual(['index.html']);
    await site.build();
    expect(site.list()).toEqual(['bundle.js', 'index.html']);
    expect(site.text('webpack.config.old.js')).toContain('style-loader');
  });

  test('that is a function in TypeScript keeps reading its flags', async () => {
    const site = old({
      'package.json': { scripts: { build: 'webpack --env target=eu --mode production' } },
      'webpack.config.ts': `import webpack, { type Configuration } from 'webpack';
        export default ({ target = 'us' }: { target?: string }, argv: { mode: string }): Configuration => {
          const label: string = target + argv.mode;
          return { entry: './src/a.ts', plugins: [new webpack.DefinePlugin({ LABEL: JSON.stringify(label) })] };
        };`,
      'src/a.ts': 'console.log(LABEL);',
    });
    await init(site);
    await site.spawning().build(scriptsOf(site).build.split(' ').slice(1));
    expect(site.js).toContain('euproduction');
    await site.spawning().build(['--mode', 'production']);
    expect(site.js).toContain('usproduction');
  });

  test.each([
    ['commonjs', 'webpack.config.mts'],
    [undefined, 'webpack.config.mts'],
    ['module', 'webpack.config.ts'],
  ])('in TypeScript becomes an ES module under webpack-cli 8, where the type is %s', async (type, name) => {
    const site = old({
      'package.json': { type, scripts: { build: 'webpack' }, devDependencies: { 'webpack-cli': '^8.0.0' } },
      'webpack.config.cts': `import type { Compiler } from 'webpack';
        const { readFileSync } = require('node:fs');
        const { BannerPlugin } = require('webpack');
        const notice = (compiler: Compiler) =>
          new BannerPlugin({ raw: true, banner: readFileSync(__dirname + '/notice.txt', 'utf8') }).apply(compiler);
        module.exports = { entry: './src/a.js', plugins: [{ apply: notice }] };`,
      'notice.txt': 'console.log("all teas reserved");',
      'src/a.js': 'console.log(1);',
    });
    await init(site);
    const { devDependencies } = JSON.parse(site.text('package.json'));
    expect(devDependencies).toMatchObject({ 'webpack-cli': '^8.0.0', 'webpack-dev-server': '^6.2.0' });
    expect(devDependencies).not.toHaveProperty('tsx');
    expect(site.text(name)).toContain("import type { Compiler } from 'webpack';");

    // Node 20 cannot strip types, so esbuild does, and leaves imports and globals as Node would.
    const tsconfigRaw = { compilerOptions: { verbatimModuleSyntax: true } };
    site.write({ 'stripped.mjs': transformSync(site.text(name), { loader: 'ts', tsconfigRaw }).code });
    await site.spawning().build(['--config', 'stripped.mjs']);
    expect(site.js).toContain('all teas reserved');
  });

  test('that reads NODE_ENV keeps the flag that set it', async () => {
    const site = old({
      'package.json': { scripts: { build: 'webpack --node-env=production' } },
      'webpack.config.js': `const { DefinePlugin } = require('webpack');
        const label = process.env.NODE_ENV === 'production' ? 'for sale' : 'a sample';
        module.exports = { entry: './src/a.js', plugins: [new DefinePlugin({ LABEL: JSON.stringify(label) })] };`,
      'src/a.js': 'console.log(LABEL);',
    });
    await init(site);
    await site.spawning().build(scriptsOf(site).build.split(' ').slice(1));
    expect(site.js).toContain('for sale');
    expect(scriptsOf(site).build).toBe('webpack --config-node-env production');
  });

  test('without semicolons is read as it runs', async () => {
    const { config } = await moved(
      "const { BannerPlugin } = require('webpack')\nmodule.exports = { plugins: [new BannerPlugin('a')] }",
    );
    expect(config).toContain("new BannerPlugin('a')");
  });

  test('that is an array stays one', async () => {
    const { config } = await moved(`module.exports = ['a', 'b'].map((name) => ({
      name, entry: './' + name + '.js', output: { filename: name + '.js' }, target: name === 'a' ? 'web' : 'node' }));`);
    expect(config).toMatch(/module\.exports = \['a', 'b'\]\.map[^]*target: name === 'a'[^]*createConfig/);
  });

  test('keeps dotenv, its variables and what they switch as source', async () => {
    const { config, output } = await moved(
      `require('dotenv').config();
       const { DefinePlugin, BannerPlugin } = require('webpack');
       const config = { output: {}, plugins: [new DefinePlugin({ KEY: JSON.stringify(process.env.SHOP_KEY) })] };
       config.output.publicPath = process.env.SHOP_CDN;
       if (process.env.SHOP_BANNER) config.plugins.push(new BannerPlugin('a'));
       module.exports = config;`,
      { '.env': 'SHOP_KEY=hunter22\nSHOP_CDN=/hunter23/' },
      { env: { SHOP_KEY: 'hunter24' } },
    );
    expect(output).not.toMatch(/hunter/);
    expect(config).toMatch(
      /require\('dotenv'\)\.config\(\);[^]*= process\.env\.SHOP_CDN[^]*if \(process\.env\.SHOP_BANNER/,
    );
  });

  test.each([
    ['ts-loader', String.raw`{ test: /\.tsx?$/, loader: 'ts-loader' }`, /typeCheck: true/],
    [
      'ts-loader that only compiles',
      String.raw`{ test: /\.ts$/, loader: 'ts-loader', options: { transpileOnly: true } }`,
      /^(?![^]*(?:typeCheck|ts-loader))/,
    ],
    [
      'a URL for data',
      String.raw`{ test: /\.(png|csv)$/, type: 'asset/resource' }`,
      /rules: \[\{ test: \/\\\.\(png\|csv\)/,
    ],
    [
      'a Babel plugin',
      String.raw`{ test: /\.js$/, loader: 'babel-loader', options: { plugins: ['lodash'] } }`,
      /babel: \{ plugins: \['lodash'\]/,
    ],
    [
      'Sass load paths',
      String.raw`{ test: /\.s[ac]ss$/, use: ['css-loader', { loader: 'sass-loader', options: { sassOptions: { includePaths: [__dirname + '/styles'] } } }] }`,
      /loadPaths: \['styles'\]/,
    ],
    [
      'class names',
      String.raw`{ test: /\.module\.css$/, use: [{ loader: 'css-loader', options: { modules: { localIdentName: '[local]' } } }] }`,
      /modules: \{ localIdentName: '\[local\]'/,
    ],
    [
      'a choice',
      String.raw`{ oneOf: [{ test: /\.svg$/, type: 'asset/source' }, { test: /\.css$/, use: 'css-loader' }] }`,
      /oneOf: \[\{ test: \/\\\.svg\$\/, type: 'asset\/source' \}\]/,
    ],
  ])('with a rule for %s', async (_, rule, expected) => {
    expect((await moved(`module.exports = { module: { rules: [${rule}] } };`)).config).toMatch(expected);
  });

  test.each([
    ["require('left-pad-of-teas');", /cannot be loaded.*"left-pad-of-teas", which is not installed/],
    ['module.exports = { a: ;', /cannot be loaded.*Unexpected token \(1:22\)/],
    ["throw new Error('no licence key');", /cannot be loaded.*no licence key/],
  ])('that cannot be loaded gives the reason, and nothing changes: %s', async (config, reason) => {
    const site = old({ 'webpack.config.js': config });
    const before = everything(site);
    expect(await init(site, [], { fails: true })).toMatch(reason);
    expect(everything(site)).toEqual(before);
  });
});

test('an Encore config moves without Encore, and what it computes stays computed', async () => {
  const site = old({
    'package.json': {
      scripts: {
        dev: 'encore dev',
        watch: 'encore dev --watch',
        serve: 'encore dev-server --port 9000',
        build: 'encore production',
      },
      devDependencies: { '@symfony/webpack-encore': '^5.0.0', jquery: '^4.0.0' },
    },
    'webpack.config.js': String.raw`const Encore = require('@symfony/webpack-encore');
      Encore.setOutputPath('web/built').setPublicPath('/built').addEntry('app', './assets/app.js')
        .enableVersioning(Encore.isProduction()).autoProvidejQuery().enableEslintLoader()
        .copyFiles({ from: 'assets/images', pattern: /\.png$/ });
      require('./themes');
      const config = Encore.getWebpackConfig();
      config.resolve.alias.tea = __dirname + '/assets/tea.js';
      module.exports = config;`,
    'themes.js': `const Encore = require('@symfony/webpack-encore');
      for (const name of require('fs').readdirSync('themes')) Encore.addStyleEntry(name, \`./themes/\${name}/look.css\`);`,
    'themes/day/look.css': 'a { top: 0 }',
    'assets/app.js': "import 'tea';",
    'assets/tea.js': '$.noop();',
    'assets/images/a/logo.png': png(3),
    'assets/images/notes.txt': '',
  });
  const output = await init(site);
  expect(site.text('webpack.config.js')).toMatchSnapshot();
  expect(output).toMatch(/npm uninstall @symfony\/webpack-encore/);
  expect(scriptsOf(site)).toEqual({
    dev: 'webpack --mode development',
    watch: 'webpack --watch',
    serve: 'webpack serve --port 9000',
    build: 'webpack',
  });
  site.write({ 'themes/night/look.css': 'a { top: 1px }' });
  expect(await site.build()).toContain('enableEslintLoader() has no effect');
  const manifest = JSON.parse(site.text('web/built/manifest.json'));
  expect(Object.keys(manifest)).toEqual(expect.arrayContaining(['built/day.css', 'built/night.css']));
  expect(manifest['built/a/logo.png']).toMatch(/^\/built\/a\/logo\.\w{8}\.png$/);
  expect(JSON.stringify(manifest)).not.toContain('notes');
});

test('a Create React App moves its tests too, and gets what it borrowed from react-scripts', async () => {
  const site = old({
    'package.json': {
      scripts: {
        start: 'PORT=3001 react-scripts start',
        build: 'react-scripts --max_old_space_size=4096 build',
        test: 'react-scripts test',
      },
      dependencies: { 'react-scripts': '5.0.1', typescript: '^4.9.0' },
    },
    'tsconfig.json': {},
    'src/index.tsx': "import { ReactComponent } from './a.svg';",
  });
  const output = await init(site, ['--dry-run']);
  expect(output).toMatch(/"start" to: PORT=3001 webpack serve\n/);
  expect(output).toMatch(/"build" to: webpack\n/);
  expect(output).toMatch(/depend on @svgr\/core[^]*createReactApp\(\), \{\n {2}typeCheck/);
  expect(output).toMatch(/"test" to: jest\n[^]*npm uninstall react-scripts/);
});

browserTest('a page with a module script and no bundler is bundled', async () => {
  const site = old({
    'index.html': '<!doctype html><body><script type="module" src="js/app.js"></script>',
    'js/app.js': `import './more.js';`,
    'js/more.js': show('<p>more</p>'),
  });
  await init(site);
  await site.spawning().build();
  expect(await (await site.open()).innerText('p')).toBe('more');
});

test("the project's package manager installs, and a failure there changes nothing", async () => {
  const site = old({
    'pnpm-lock.yaml': '',
    'bin/pnpm': '#!/bin/sh\necho "refused $*" >&2; exit 1',
    'webpack.config.js': 'module.exports = {};',
  });
  chmodSync(site.path('bin/pnpm'), 0o755);
  const output = await site.node([CLI, 'init'], {
    fails: true,
    env: { PATH: site.path('bin') + delimiter + process.env.PATH },
  });
  expect(output).toMatch(/refused install[^]*failed, so nothing was changed/);
  expect(site.text('webpack.config.js')).toBe('module.exports = {};');
});

test.each([
  ['20.19.0', {}, '~7.2.3', '^5.2.7'],
  ['22.17.1', {}, '~7.2.3', '^5.2.7'],
  ['22.18.0', {}, '^8.0.0', '^6.2.0'],
  ['24.0.0', { 'webpack-cli': '^4.9.0', 'webpack-dev-server': '^5.2.7' }, '^8.0.0', '^6.2.0'],
  ['24.0.0', { 'webpack-cli': '^7.3.0' }, '^7.3.0', '^5.2.7'],
])(
  'on Node %s, a project with %j gets webpack-cli %s and the dev server %s',
  async (node, devDependencies, ...wanted) => {
    const site = old({
      'package.json': { devDependencies: { ...devDependencies, 'not-installed': '1' } },
      'as-node.cjs': `Object.defineProperty(process.versions, 'node', { value: '${node}' });`,
    });
    await site.node(['-r', './as-node.cjs', CLI, 'init', '--no-install']);
    const set = JSON.parse(site.text('package.json')).devDependencies;
    expect([set['webpack-cli'], set['webpack-dev-server']]).toEqual(wanted);
  },
);
