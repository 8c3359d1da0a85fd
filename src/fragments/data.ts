import { csvShape, xmlShape, type DataOptions } from '../formats/options';
import { defineFragment } from '../fragment';
import * as is from '../options/schema';
import { flag, loaderPath } from '../rules';

export const data = defineFragment<DataOptions>()({
  shape: { csv: is.object(csvShape), xml: is.object(xmlShape) },
  config: (options) => ({
    module: {
      rules: [
        {
          test: /\.(?:csv|tsv|xml|ya?ml|toml|json5)$/i,
          dependency: { not: 'url' },
          resourceQuery: { not: flag('raw', 'url', 'inline') },
          type: 'javascript/auto',
          sideEffects: false,
          use: [{ loader: loaderPath('data'), options }],
        },
      ],
    },
  }),
});
