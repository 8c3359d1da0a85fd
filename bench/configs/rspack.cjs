const { HtmlRspackPlugin } = require('@rspack/core');

const jsc = { parser: { syntax: 'typescript', tsx: true }, transform: { react: { runtime: 'automatic' } } };

module.exports = {
  mode: 'production',
  entry: './src/index.tsx',
  devtool: false,
  performance: false,
  module: { rules: [{ test: /\.tsx$/, loader: 'builtin:swc-loader', options: { jsc } }] },
  plugins: [new HtmlRspackPlugin()],
};
