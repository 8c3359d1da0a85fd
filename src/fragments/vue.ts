import { defineFragment } from '../fragment';
import { ExtensionsPlugin } from '../plugins/extensions';
import { VuePlugin } from '../plugins/vue';

export const vue = defineFragment()({
  activation: 'detected',
  config: (_, { kind }) => ({ plugins: [new VuePlugin(kind === 'library'), new ExtensionsPlugin(['.vue'])] }),
});
