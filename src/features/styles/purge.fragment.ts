import { defineFragment } from '../../kit/fragment';
import * as is from '../../shared/schema';
import { PurgePlugin } from './purge';
import type { PurgeOptions } from './purge-options';

const names = is.arrayOf(is.either(is.name, is.regExp));

export const purge = defineFragment<Required<PurgeOptions>>({
  name: 'purge',
  schema: is.options<PurgeOptions>({
    content: is.arrayOf(is.name),
    safelist: is.either(names, is.object({ standard: names, deep: names, greedy: names })),
  }),
  defaults: { content: [], safelist: [] },
  config: ({ content, safelist }, { pages, kind }) => ({
    plugins: kind === 'ssr' ? [] : [new PurgePlugin(content, safelist, pages)],
  }),
});
