import type { UserDefinedSafelist } from '../plugins/purge';
import { defineFragment } from '../fragment';
import * as is from '../options/schema';
import { PurgePlugin } from '../plugins/purge';

export interface PurgeOptions {
  /** Globs of more files that mention class names, such as PHP templates. @default [] */
  content?: string[];
  /** Selectors to keep although nothing mentions them, as PurgeCSS takes them. @default [] */
  safelist?: UserDefinedSafelist;
}

const names = is.arrayOf(is.either(is.name, is.regExp));

export const purge = defineFragment<PurgeOptions>()({
  activation: 'opt-in',
  shape: {
    content: is.arrayOf(is.name),
    safelist: is.either(
      names,
      is.object({ standard: names, deep: names, greedy: names, variables: names, keyframes: names }),
    ),
  },
  defaults: { content: [], safelist: [] },
  config: ({ content, safelist }, { pages, kind }) => ({
    plugins: kind === 'ssr' ? [] : [new PurgePlugin(content, safelist, pages)],
  }),
});
