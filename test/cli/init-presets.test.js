const { project } = require('../support');

async function planned(files) {
  const output = await project(files, null).prefab(['init', '--dry-run', '--no-install']);
  return output.replace(/^ {2}(?:keep|write|depend on webpack).*\n/gm, '').replace(/\n+/g, '\n');
}

const mix = (body, scripts = { dev: 'npx mix', prod: 'mix -p' }, more = {}) => ({
  artisan: '',
  'package.json': { scripts, devDependencies: { 'laravel-mix': '^6.0.0', ...more } },
  'webpack.mix.js': `const mix = require('laravel-mix');\n${body}`,
});

test('a Mix file stays, gets our mix, and finds the config that it imports under its new name', async () => {
  const body =
    "mix.js('a.js', 'public/js').less('a.less', 'css').webpackConfig(require('./webpack.config')).browserSync('shop.test');";
  const site = project(
    {
      ...mix(body),
      'webpack.config.js': "module.exports = { resolve: { alias: { tea: __dirname + '/b.js' } } };",
      'a.js': "import 'tea';",
      'b.js': "console.log('steeped');",
      'a.less': 'p { top: 0 }',
    },
    null,
  );
  expect(await site.prefab(['init', '--no-install', '--no-compare'])).toMatch(
    /depend on less-loader[^]*Not moved:\n +browserSync/,
  );
  expect(site.text('webpack.mix.js')).toContain("require('webpack-prefab/mix')");
  await site.spawning().build();
  expect(site.text('public/js/a.js')).toContain('steeped');
});

test('the scripts of Mix 5 move too, and Vue 2 is refused', async () => {
  const production =
    'cross-env NODE_ENV=production node_modules/webpack/bin/webpack.js --progress --hide-modules --config=node_modules/laravel-mix/setup/webpack.config.js';
  expect(await planned(mix("mix.js('a.js', 'public/js');", { production }))).toContain(
    '"production" to: cross-env NODE_ENV=production webpack\n',
  );
  const site = project(mix("mix.js('a.js', 'public/js').vue();", { production }, { vue: '^2.6.0' }), null);
  expect(await site.prefab(['init', '--no-install'], { fails: true })).toContain('Move to Vue 3');
});

test.each([
  [
    'A="b c" webpack --env tag=$(git describe) --progress 2>&1 | tee log',
    'A="b c" webpack --env tag=$(git describe) 2>&1 | tee log',
  ],
  [`bunx webpack --env 'say=a "b"' --color`, `bunx webpack --env 'say=a "b"'`],
  ['(cd . && yarn run webpack --colors); echo webpack --colors', '(cd . && yarn run webpack); echo webpack --colors'],
  ['concurrently "webpack --progress" "echo done"', 'concurrently "webpack" "echo done"'],
  [
    'dotenv -e .env -- webpack --progress --output-path="$OUT/a b"',
    'dotenv -e .env -- webpack --output-path "$OUT/a b"',
  ],
  [
    'node --max-old-space-size=4096 ./node_modules/.bin/webpack --progress',
    'node --max-old-space-size=4096 node_modules/webpack/bin/webpack.js',
  ],
])('the script %s keeps what the shell reads in it', async (build, wanted) => {
  const files = {
    'package.json': { scripts: { build } },
    'webpack.config.js': 'module.exports = {};',
    'src/index.js': '',
  };
  expect(await planned(files)).toContain(`"build" to: ${wanted}\n`);
});

test('the flags of wp-scripts become options, and scripts that differ get a config each', async () => {
  const scripts = {
    build: 'wp-scripts build --source-path=blocks --experimental-modules --webpack-copy-php',
    start: 'wp-scripts start --source-path blocks --experimental-modules --webpack-copy-php --hot',
    theme: 'wp-scripts start --no-watch js/menu.js admin=js/settings.js --output-path=assets',
    manifest: 'wp-scripts build-blocks-manifest --input=blocks',
    zip: 'wp-scripts plugin-zip',
  };
  expect(
    await planned({ 'package.json': { scripts, devDependencies: { '@wordpress/scripts': '^30.0.0' } } }),
  ).toMatchSnapshot();
});

test('a config that spreads the default one, with its own entries and extraction plugin, builds', async () => {
  const site = project(
    {
      'package.json': { scripts: { build: 'wp-scripts build' } },
      'webpack.config.js': `const defaults = require('@wordpress/scripts/config/webpack.config');
        const { getWebpackEntryPoints } = require('@wordpress/scripts/utils/config');
        const Extraction = require('@wordpress/dependency-extraction-webpack-plugin');
        module.exports = { ...defaults, entry: { ...getWebpackEntryPoints('script')(), screen: './src/screen.css' },
          plugins: [...defaults.plugins.filter((plugin) => plugin.constructor.name !== 'DependencyExtractionWebpackPlugin'),
            new Extraction({ requestToExternal: (request) => (request === 'shop' ? 'Shop' : undefined) })] };`,
      'src/index.js': "import shop from 'shop'; shop();",
      'src/screen.css': 'p { top: 0 }',
    },
    null,
  );
  await site.prefab(['init', '--no-install', '--no-compare']);
  await site.spawning().build();
  expect([site.text('build/index.asset.php').includes("'shop'"), site.exists('build/screen.asset.php')]).toEqual([
    true,
    true,
  ]);
});

test('an app with a router keeps its relative URLs', async () => {
  const files = {
    'package.json': { scripts: { build: 'webpack' }, dependencies: { 'react-router': '^7.0.0' } },
    'webpack.config.js': "module.exports = { plugins: [new (require('html-webpack-plugin'))()] };",
    'src/index.js': '',
  };
  expect(await planned(files)).toContain("publicPath: 'auto'");
});
