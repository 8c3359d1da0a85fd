import { defineFragment } from '../../kit/fragment';
import { ExtensionsPlugin } from './extensions';
import { VuePlugin } from './vue';

export const vue = defineFragment({
  name: 'vue',
  config: (_, { kind }) => ({
    plugins: [new VuePlugin(kind === 'library'), new ExtensionsPlugin(['.vue'])],
  }),
});
