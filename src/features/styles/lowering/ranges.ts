import { lacks } from '../../../shared/browsers';
import type { Step } from './step';

const STRICT_RANGE = /^\(\s*(width|height)\s*([<>])\s*([^=<>()]+?)\s*\)$/i;

/** Browsers without ranges also lack the `not (…)` that esbuild writes for `<` and `>`. They all know `not all and (…)`. */
export const lowerStrictRanges: Step = {
  wanted: (css, targets) =>
    /@media[^{]*[<>](?!=)/i.test(css) &&
    lacks(targets, { chrome: 104, edge: 104, firefox: 63, opera: 91, safari: 16.4, ios: 16.4 }),
  run(root) {
    root.walkAtRules(/^media$/i, (rule) => {
      const queries = rule.params.split(',').map((query) => query.trim());
      rule.params = queries
        .map((query) =>
          query.replace(
            STRICT_RANGE,
            (_, side, sign, size) => `not all and (${sign === '<' ? 'min' : 'max'}-${side}: ${size})`,
          ),
        )
        .join(', ');
    });
  },
};
