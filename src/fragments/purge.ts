import type { PurgeOptions } from '../features/styles/purge-options';
import { defineFragment } from '../fragment';
import * as is from '../options/schema';
import { PurgePlugin } from '../plugins/purge';

const names = is.arrayOf(is.either(is.name, is.regExp));

export const purge = defineFragment<PurgeOptions>()({
  activation: 'opt-in',
  shape: {
    content: is.arrayOf(is.name),
    safelist: is.either(names, is.object({ standard: names, deep: names, greedy: names })),
  },
  defaults: { content: [], safelist: [] },
  config: ({ content, safelist }, { pages, kind }) => ({
    plugins: kind === 'ssr' ? [] : [new PurgePlugin(content, safelist, pages)],
  }),
});
