const Encore = require('@symfony/webpack-encore');
const HtmlWebpackPlugin = require('html-webpack-plugin');

Encore.configureRuntimeEnvironment('production');
module.exports = Encore.setOutputPath('dist')
  .setPublicPath('/')
  .addEntry('main', './src/index.tsx')
  .splitEntryChunks()
  .enableSingleRuntimeChunk()
  .enableVersioning()
  .enableReactPreset()
  .enableBabelTypeScriptPreset()
  .enableSassLoader((options) => Object.assign(options, { implementation: 'sass' }), { resolveUrlLoader: false })
  .enablePostCssLoader((options) => Object.assign(options, { postcssOptions: { plugins: ['postcss-preset-env'] } }))
  .configureCssLoader((options) => Object.assign(options, { modules: { auto: true, namedExport: false } }))
  .configureImageRule({ type: 'asset', maxSize: 4096 })
  .addPlugin(new HtmlWebpackPlugin())
  .getWebpackConfig();
