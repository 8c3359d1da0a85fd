import { defineFragment } from '../../kit/fragment';
import { IntegrityPlugin } from './integrity';

export const integrity = defineFragment({
  name: 'integrity',
  // Hot updates change files under a page that still holds their old hashes.
  config: (_, { serve, kind, pages }) =>
    serve || kind === 'ssr'
      ? {}
      : {
          output: { crossOriginLoading: 'anonymous' },
          plugins: [new IntegrityPlugin(pages.map(({ filename }) => filename))],
        },
});
