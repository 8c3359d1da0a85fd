import { defineFragment } from '../../kit/fragment';
import { isForNode } from '../../kit/project';
import { IntegrityPlugin } from './integrity';

export const integrity = defineFragment({
  name: 'integrity',
  // Hot updates change files under a page that still holds their old hashes.
  config: (_, { serve, kind, pages }) =>
    serve || isForNode(kind)
      ? {}
      : {
          output: { crossOriginLoading: 'anonymous' },
          plugins: [new IntegrityPlugin(pages.map(({ filename }) => filename))],
        },
});
