import { defineFragment } from '../../kit/fragment';
import { flag } from '../../kit/rules';
import type { GltfLoaderOptions } from './gltf.loader';

export const gltf = defineFragment({
  name: 'gltf',
  config: (_, { kind }) => ({
    module: {
      rules: [
        {
          // import url from './ship.gltf', and new URL() too: the file as written would point at nothing.
          // A library inlines a binary model, like any asset.
          test: kind === 'library' ? /\.gltf$/i : /\.gl(?:tf|b)$/i,
          resourceQuery: { not: flag('raw', 'inline') },
          type: 'javascript/auto',
          use: [
            { loader: require.resolve('./gltf.loader'), options: { emit: kind !== 'ssr' } satisfies GltfLoaderOptions },
          ],
        },
      ],
    },
  }),
});
