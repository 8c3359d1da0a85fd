import { hasOldTarget } from '../../../shared/targets';
import type { Step } from './step';

/** What the default targets need a prefix for, and esbuild adds none to. */
const BEYOND_ESBUILD =
  /(?<![\w-])(?:mask-(?:border|clip|position-)|color-adjust|text-decoration-skip|(?:cross-fade|element|image-set)\(|fill-available)|:(?:autofill|fullscreen)/i;

/** Safari takes more than a kind of line only with the prefix, which a published stylesheet has already. */
const BARE_DECORATION =
  /(?<=[{;\s])text-decoration(?<!-webkit-text-decoration:[^;]*;\s*text-decoration)\s*:(?!\s*[\w-]+\s*(?:!important\s*)?[;}])/i;

export const addPrefixes: Step = {
  wanted: (css, targets) =>
    hasOldTarget(targets) ||
    BEYOND_ESBUILD.test(css) ||
    BARE_DECORATION.test(css) ||
    (css.includes('text-size-adjust') && targets.some((target) => target.startsWith('and_ff'))),
  async run(root, targets) {
    const autoprefixer = require('autoprefixer') as typeof import('autoprefixer');
    const postcss = require('postcss') as typeof import('postcss');
    await postcss(autoprefixer({ overrideBrowserslist: [...targets], remove: false, cascade: false })).process(root, {
      from: undefined,
      map: false,
    });
  },
};
