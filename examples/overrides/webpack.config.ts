import { createConfig, merge } from 'webpack-prefab';

export default merge(
  createConfig({
    assets: { inlineLimit: 0 },
    hashing: false,
    fragments: {
      splitting: ({ mode }, base) => (mode === 'production' ? { optimization: { splitChunks: false } } : base),
    },
  }),
  // Icons arrive as markup. Every other SVG is still a URL.
  { module: { rules: [{ test: /icons[\\/].*\.svg$/, type: 'asset/source' }] } },
);
