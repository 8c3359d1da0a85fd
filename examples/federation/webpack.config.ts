import webpack from 'webpack';
import { createConfig, merge } from 'webpack-prefab';

const { ModuleFederationPlugin } = webpack.container;
const shared = { react: { singleton: true }, 'react-dom': { singleton: true } };

// Two teams would each have one of these, and a URL with the remote's origin.
const host = merge(createConfig({ entry: './src/host/index.ts' }), {
  output: { uniqueName: 'host' },
  plugins: [new ModuleFederationPlugin({ remotes: { basket: 'basket@/basket/remote.js' }, shared })],
});

const remote = merge(createConfig({ entry: {}, html: false, outDir: 'dist/basket', publicPath: '/basket/' }), {
  output: { uniqueName: 'basket' },
  plugins: [
    new ModuleFederationPlugin({
      name: 'basket',
      filename: 'remote.js',
      exposes: { './Basket': './src/remote/Basket.tsx' },
      shared,
    }),
  ],
});

export default [host, remote];
