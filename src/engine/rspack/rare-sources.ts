// A loader with a `codeFilter` runs only for a file that needs it. But Rspack looks up every loader again for each module, which
// adds about 3% to a large build for each one. So the usual script has a single loader for all that is rare.

import type { RuleSetCondition, RuleSetLoaderWithOptions as Item, RuleSetRule } from '@rspack/core';
import { MAY_NEED_RESPELLING } from './respell';

/** What bytes that are not UTF-8 read as. */
const MISREAD = /[\ufffd\0]/;

export const decoding = (test: RuleSetCondition): RuleSetRule => ({
  test,
  enforce: 'pre',
  use: [{ loader: require.resolve('./encoding.loader'), codeFilter: MISREAD }],
});

export const respelling = (test: RuleSetCondition): RuleSetRule => ({
  test,
  enforce: 'post',
  use: [{ loader: require.resolve('./respell.loader'), codeFilter: MAY_NEED_RESPELLING }],
});

/** Both of those, and then a loader with a filter of its own. Only for a script that no loader has had yet. */
export const allInOne = ({ loader, options, codeFilter }: Item & { codeFilter: RegExp }): Item => ({
  loader: require.resolve('./rare-script.loader'),
  options: { ...(options as object), next: loader },
  codeFilter: new RegExp([MISREAD, MAY_NEED_RESPELLING, codeFilter].map(({ source }) => source).join('|'), 'm'),
});
