const HtmlWebpackPlugin = require('html-webpack-plugin');
const TerserPlugin = require('terser-webpack-plugin');

module.exports = {
  mode: 'production',
  entry: './compiled/index.js',
  output: { filename: '[name].[contenthash:8].js' },
  performance: false,
  optimization: { minimizer: [new TerserPlugin({ minify: TerserPlugin.swcMinify, parallel: false })] },
  // The page is only there for the browser check.
  plugins: [new HtmlWebpackPlugin({ templateContent: '<html><head></head><body></body></html>', minify: false })],
};
