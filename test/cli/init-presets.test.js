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

test('a Mix file becomes options, and what has no counterpart is named', async () => {
  const body = `require('laravel-mix-purgecss');
mix.setPublicPath('dist').ts('src/app.ts', 'js/main.js').react().js(['src/a.js', 'src/b.js'], 'dist/admin')
  .less('src/site.less', 'css').extract(['react'], 'js/react.js').extract()
  .alias({ '@': __dirname + '/src' }).autoload({ jquery: ['$'] })
  .webpackConfig((webpack) => ({ plugins: [new webpack.IgnorePlugin({ resourceRegExp: /locale/ })] }))
  .options({ processCssUrls: false, cssNano: {} }).copyDirectory('src/img', 'dist/img').minify('dist/old.js')
  .when(mix.inProduction(), (api) => api.version().purgeCss())
  .browserSync('shop.test').then(() => {});`;
  expect(await planned(mix(body))).toMatchSnapshot();
});

test('the scripts of Mix 5 move too, and Vue 2 is named', async () => {
  const production =
    'cross-env NODE_ENV=production node_modules/webpack/bin/webpack.js --progress --hide-modules --config=node_modules/laravel-mix/setup/webpack.config.js';
  const output = await planned(mix("mix.js('a.js', 'public/js').vue();", { production }, { vue: '^2.6.0' }));
  expect(output).toMatch(/"production" to: cross-env NODE_ENV=production webpack\n[^]*Vue 2\. Move to Vue 3/);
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

test('a Mix project with Tailwind keeps the NODE_ENV that it purges by', async () => {
  const files = { ...mix("mix.css('a.css', 'public');"), 'tailwind.config.js': '' };
  expect(await planned(files)).toContain('"prod" to: webpack --config-node-env production\n');
});
