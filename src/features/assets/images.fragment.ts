import { defineFragment } from '../../kit/fragment';
import { flag } from '../../kit/rules';
import * as is from '../../shared/schema';
import type { ImageLoaderOptions } from './image.loader';

export interface ImagesOptions {
  /** For JPEG, WebP and AVIF, from 1 to 100. PNG stays lossless. @default 80 */
  quality?: number;
}

export const images = defineFragment<Required<ImagesOptions>>({
  name: 'images',
  schema: is.options<ImagesOptions>({ quality: is.range(1, 100) }),
  defaults: { quality: 80 },
  config: ({ quality }, { mode }) => ({
    module: {
      rules: [
        {
          test: /\.(?:png|jpe?g|webp|avif|gif|tiff?|svg)$/i,
          resourceQuery: { not: flag('raw') },
          use: [
            {
              loader: require.resolve('./image.loader'),
              options: { quality, compress: mode === 'production' } satisfies ImageLoaderOptions,
            },
          ],
          oneOf: [
            // A data: URL would carry the source's media type, not the variant's.
            { resourceQuery: [/[?&]as=/, flag('url')], type: 'asset/resource' },
            { resourceQuery: flag('inline'), type: 'asset/inline' },
            { resourceQuery: /[?&]w=/, type: 'asset/resource' },
            { resourceFragment: /#/, type: 'asset/resource' },
            { type: 'asset' },
          ],
        },
      ],
    },
  }),
});
