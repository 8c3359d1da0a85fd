const ReactRefreshPlugin = require('@pmmmwh/react-refresh-webpack-plugin');
const CssMinimizerPlugin = require('css-minimizer-webpack-plugin');
const HtmlWebpackPlugin = require('html-webpack-plugin');
const MiniCssExtractPlugin = require('mini-css-extract-plugin');
const TerserPlugin = require('terser-webpack-plugin');

module.exports = (env) => {
  const development = Boolean(env.WEBPACK_SERVE);
  const name = development ? '[name]' : '[name].[contenthash:8]';
  const styles = [
    development ? 'style-loader' : MiniCssExtractPlugin.loader,
    { loader: 'css-loader', options: { importLoaders: 1, modules: { auto: true, namedExport: false } } },
    { loader: 'postcss-loader', options: { postcssOptions: { plugins: ['postcss-preset-env'] } } },
  ];
  const babel = {
    presets: [
      '@babel/preset-env',
      ['@babel/preset-react', { runtime: 'automatic', development }],
      '@babel/preset-typescript',
    ],
    plugins: development ? ['react-refresh/babel'] : [],
    cacheDirectory: development,
  };
  return {
    mode: development ? 'development' : 'production',
    devtool: development && 'cheap-module-source-map',
    entry: './src/index.tsx',
    output: { filename: `${name}.js` },
    performance: false,
    resolve: { extensions: ['.tsx', '.ts', '.js'] },
    module: {
      rules: [
        { test: /\.tsx?$/, loader: 'babel-loader', options: babel },
        { test: /\.css$/, use: styles },
        { test: /\.scss$/, use: [...styles, { loader: 'sass-loader', options: { implementation: 'sass' } }] },
        { test: /\.svg$/, type: 'asset', parser: { dataUrlCondition: { maxSize: 4096 } } },
      ],
    },
    optimization: {
      runtimeChunk: 'single',
      splitChunks: { chunks: 'all' },
      minimizer: [new TerserPlugin(), new CssMinimizerPlugin()],
    },
    plugins: [
      new HtmlWebpackPlugin(),
      development ? new ReactRefreshPlugin() : new MiniCssExtractPlugin({ filename: `${name}.css` }),
    ],
  };
};
