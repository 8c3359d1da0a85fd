const mixApp = (calls, files) => ({
  files: {
    artisan: '',
    'package.json': '{ "dependencies": { "vue": "^3.5.0" } }',
    'webpack.mix.js': `const mix = require('laravel-mix');\nmix.disableNotifications().options({ imgLoaderOptions: { enabled: false } });\n${calls}`,
    'resources/js/app.js': 'window.app = 1;',
    'resources/css/app.css': 'p { top: 0 }',
    ...files,
  },
});
const svg = (size) => `<svg xmlns="http://www.w3.org/2000/svg" width="${size}"/>`;

const encoreApp = (calls, files) => ({
  files: {
    'package.json': '{}',
    'encore.config.js': `const Encore = require('@symfony/webpack-encore');
      Encore.setOutputPath('public/build').setPublicPath('/build').addEntry('app', './assets/app.js');
      ${calls};
      module.exports = Encore.getWebpackConfig();`,
    'assets/app.js': 'window.app = 1;',
    ...files,
  },
});
const pictures = Object.fromEntries(
  ['top.svg', 'notes.txt', '.hidden.svg', 'cups/small.svg', 'cups/old/large.svg'].map((name, at) => [
    `assets/pictures/${name}`,
    svg(at),
  ]),
);

const block = (folder, more = {}) => ({
  [`${folder}/block.json`]: JSON.stringify({
    name: `teas/${folder.split('/').at(-1)}`,
    editorScript: 'file:./index.js',
    render: 'file:./render.php',
    ...more,
  }),
  [`${folder}/index.js`]:
    "import { registerBlockType } from '@wordpress/blocks'; import './style.scss'; import './editor.scss'; registerBlockType('a', { edit: () => <p /> });",
  [`${folder}/style.scss`]: 'p { left: 0 }',
  [`${folder}/editor.scss`]: 'b { left: 0 }',
  [`${folder}/render.php`]: '<?php',
});
const plugin = (files) => ({ 'package.json': '{ "name": "teas" }', ...files });

export const TOOLS = {
  encore: {
    packages:
      '@symfony/webpack-encore@5.3 webpack@5.99.9 webpack-cli@5 @babel/core@7 @babel/preset-env@7 sass sass-loader@16 file-loader'.split(
        ' ',
      ),
    command: ['@symfony/webpack-encore/bin/encore.js', 'production', '--config=encore.config.js'],
    out: 'public/build',
    config: () => "((globalThis.Encore = presets.encore(createConfig)), require('./encore.config'))",
    forUs: (text) => text.replace("require('@symfony/webpack-encore')", 'globalThis.Encore'),
    // Our manifest has more keys. An entry of stylesheets lists no script of ours, and Encore lists its runtime.
    matters: (files, theirs) => ({
      ...files,
      'manifest.json': Object.keys(theirs['manifest.json']).map((key) => [key, files['manifest.json'][key]]),
      'entrypoints.json': Object.entries(files['entrypoints.json'].entrypoints)
        .map(([name, { js, css = [] }]) => [name, css, name.startsWith('css/') || js])
        .sort(),
    }),
    fixtures: {
      'versions, a shared runtime, images and fonts': encoreApp(
        "Encore.enableSingleRuntimeChunk().enableVersioning().enableSassLoader().addStyleEntry('css/print', './assets/look.scss')",
        {
          'assets/app.js': "import './look.scss'; import(/* webpackChunkName: 'lazy' */ './lazy');",
          'assets/lazy.js': 'window.lazy = 1;',
          'assets/look.scss':
            'a { background: url(pictures/top.svg) } @font-face { font-family: a; src: url(a.woff2) }',
          'assets/a.woff2': 'a',
          ...pictures,
        },
      ),
      'names of its own': encoreApp(
        `Encore.disableSingleRuntimeChunk().setManifestKeyPrefix('shop').configureImageRule({ filename: 'img/[name][ext]' })
          .configureFilenames({ js: 'js/[name].js', css: 'styles/[name].[contenthash:8].css' })`,
        {
          'assets/app.js': "import './a.css';",
          'assets/a.css': 'a { background: url(pictures/top.svg) }',
          ...pictures,
        },
      ),
      'copies, by every placeholder': encoreApp(
        String.raw`Encore.disableSingleRuntimeChunk().enableVersioning().copyFiles([
          { from: 'assets/pictures', to: 'a/[path][name].[hash:8].[ext]', pattern: /\.svg$/, context: 'assets' },
          { from: 'assets/pictures', to: 'b/[folder]/[name].[ext]', pattern: /\.svg$/, context: 'assets' },
          { from: 'assets/pictures', to: 'c/[folder]-[name].[ext]', pattern: /svg$/ },
          { from: 'assets/pictures', to: 'd/[name].[ext]', includeSubdirectories: false },
        ])`,
        pictures,
      ),
      'a cache group': encoreApp(
        "Encore.enableSingleRuntimeChunk().addEntry('shop', './assets/app.js').addCacheGroup('tea', { node_modules: ['tea'] })",
        { 'assets/app.js': "import 'tea';", 'node_modules/tea/index.js': 'window.tea = 1;' },
      ),
    },
  },
  mix: {
    packages:
      'laravel-mix@6.0.49 webpack@5.99.9 sass sass-loader@12 resolve-url-loader@5 vue@3 vue-loader@17 postcss'.split(
        ' ',
      ),
    command: [
      'webpack/bin/webpack.js',
      '--node-env=production',
      '--config=../node_modules/laravel-mix/setup/webpack.config.js',
    ],
    out: 'public',
    config: () => 'presets.fromMixFile(createConfig)',
    forUs: (text) => text.replace("'laravel-mix'", "'webpack-prefab/mix'"),
    fixtures: {
      'entries, assets and versions': mixApp(
        "mix.js('resources/js/app.js', 'public/js').js('resources/pages/*.js', 'js/pages.js').sass('resources/a.scss', 'css/site.css').postCss('resources/css/app.css', 'public/css').version();",
        {
          'resources/js/app.js':
            "window.a = [require('../logo.svg').default, import(/* webpackChunkName: 'js/named' */ './named'), import('./plain')];",
          'resources/js/named.js': 'export default 1;',
          'resources/js/plain.js': 'export default 2;',
          'resources/pages/home.js': 'window.home = 1;',
          'resources/logo.svg': svg(1),
          'resources/fonts/tea.woff2': 'font',
          'resources/a.scss': "@font-face { src: url('./fonts/tea.woff2') }",
        },
      ),
      'copies and joins': mixApp(
        `mix.js('resources/js/app.js', 'public/js').copy('resources/CNAME', 'public/CNAME').copy('resources/CNAME', 'public/notes')
          .copy('resources/sets/*/*.txt', 'public/words').copyDirectory('resources/sets', 'public/sets').copy('resources/sets/a/one.txt', 'public/first.text')
          .scripts('resources/old/*.js', 'public/js/old.js').babel(['resources/old/a.js'], 'public/js/es5.js').minify('public/js/old.js');`,
        {
          'resources/CNAME': 'tea.example',
          'resources/sets/a/one.txt': '1',
          'resources/sets/b/two.txt': '2',
          'resources/old/a.js': 'var a = window?.a;',
        },
      ),
      'extracted packages and Vue styles': mixApp(
        "mix.js('resources/js/app.js', 'public/js').vue({ extractStyles: 'css/vue.css' }).extract(['kettle']).extract(['pot'], 'js/pot.js').extract(['vue', '@vue']);",
        {
          'resources/js/app.js': "import 'kettle'; import 'pot'; import Cup from './Cup.vue'; window.cup = Cup;",
          'resources/js/Cup.vue': '<template><p>a</p></template><style>p { top: 0 }</style>',
          'node_modules/kettle/index.js': 'window.kettle = 1;',
          'node_modules/pot/index.js': 'window.pot = 1;',
        },
      ),
    },
  },
  wp: {
    packages: ['@wordpress/scripts'],
    command: ['@wordpress/scripts/bin/wp-scripts.js', 'build'],
    out: 'build',
    config: (options = [{}]) => `${JSON.stringify(options)}.map((each) => createConfig(presets.wordpress(each)))`,
    fixtures: {
      'blocks and their manifest': {
        files: plugin({
          ...block('src/pot'),
          ...block('src/cups/small', { viewScript: 'file:./view.js' }),
          'src/cups/small/view.js': "import('./panel');",
          'src/cups/small/panel.js': "import { __ } from '@wordpress/i18n'; import './panel.scss'; __('a');",
          'src/cups/small/panel.scss': 'i { left: 0 }',
        }),
        flags: ['--blocks-manifest'],
        options: [{ blocksManifest: true }],
      },
      'script modules': {
        files: plugin({
          ...block('src/pot', { viewScriptModule: 'file:./view.js' }),
          'src/pot/view.js':
            "import { store } from '@wordpress/interactivity'; store('a', { go: () => import('@wordpress/interactivity-router') });",
        }),
        flags: ['--experimental-modules'],
        options: [{}, { modules: true }],
      },
    },
  },
};
