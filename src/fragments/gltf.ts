import { defineFragment } from '../fragment';
import type { GltfLoaderOptions } from '../loaders/gltf';
import { flag, loaderPath } from '../rules';

export const gltf = defineFragment()({
  config: (_, { kind }) => ({
    module: {
      rules: [
        {
          // import url from './ship.gltf', and new URL() too: the file as written would point at nothing.
          test: /\.gltf$/i,
          resourceQuery: { not: flag('raw', 'inline') },
          type: 'javascript/auto',
          use: [{ loader: loaderPath('gltf'), options: { emit: kind !== 'ssr' } satisfies GltfLoaderOptions }],
        },
      ],
    },
  }),
});
