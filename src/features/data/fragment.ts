import { csvShape, xmlShape, type DataOptions } from '../../formats/options';
import { defineFragment } from '../../kit/fragment';
import { flag } from '../../kit/rules';
import * as is from '../../shared/schema';

export const data = defineFragment<DataOptions>({
  name: 'data',
  schema: is.options<DataOptions>({ csv: is.object(csvShape), xml: is.object(xmlShape) }),
  config: (options) => ({
    module: {
      rules: [
        {
          test: /\.(?:csv|tsv|xml|ya?ml|toml|json5)$/i,
          dependency: { not: 'url' },
          resourceQuery: { not: flag('raw', 'url', 'inline') },
          type: 'javascript/auto',
          sideEffects: false,
          use: [{ loader: require.resolve('./data.loader'), options }],
        },
      ],
    },
  }),
});
