import { defineFragment } from '../../kit/fragment';
import { ExtensionsPlugin } from './extensions';
import { VuePlugin } from './vue';

export const vue = defineFragment()({
  activation: 'detected',
  config: (_, { kind, engine }) => ({
    plugins: [new VuePlugin(kind === 'library', engine), new ExtensionsPlugin(['.vue'])],
  }),
});
