import { createConfig } from 'webpack-prefab';

export default [
  createConfig({ entry: './src/client.tsx', publicPath: '/' }),
  createConfig({ entry: './src/server.tsx', kind: 'ssr' }),
];
