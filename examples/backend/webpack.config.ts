import { createConfig } from 'webpack-prefab';

export default createConfig({
  entry: { app: './src/app.ts', print: './src/print.scss' },
  outDir: 'public/build',
  publicPath: '/build/',
  html: false,
  manifest: true,
  integrity: true,
});
