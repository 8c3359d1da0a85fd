import { oldestVersions, versionNumber } from '../../../shared/targets';
import type { Step } from './step';

/** From these versions on, an engine needs no other prefixes than the default targets do, and those that esbuild adds. */
const BASELINE: Record<string, number> = {
  chrome: 89,
  edge: 89,
  and_chr: 89,
  android: 89,
  firefox: 104,
  and_ff: 104,
  safari: 16,
  ios_saf: 16,
  opera: 76,
  op_mob: 73,
  samsung: 15,
  node: 18,
};

const hasOldTarget = (targets: readonly string[]): boolean =>
  [...oldestVersions(targets)].some(([name, version]) => versionNumber(version) >> 16 < (BASELINE[name] ?? Infinity));

/** A property that does not follow its prefixed spelling, as it does in most published stylesheets. */
const bare = (name: string): string =>
  String.raw`(?<![\w-])${name}(?<!-webkit-(?:print-)?${name}:[^;]*;\s*${name})\s*:`;

/** What the default targets need a prefix for, and esbuild adds none to. */
const BEYOND_ESBUILD = new RegExp(
  [
    ...['mask-(?:border[a-z-]*|clip|position-[xy])', 'color-adjust', 'text-decoration-skip(?:-ink)?'].map(bare),
    // Only where it has more than a kind of line.
    String.raw`${bare('text-decoration')}(?!\s*[\w-]+\s*(?:!important\s*)?[;}])`,
    String.raw`(?<![\w-])(?:cross-fade|element|image-set)\(`,
    String.raw`(?:width|height|size|basis)\s*:\s*(?:fill|stretch)`,
    ':(?:autofill|fullscreen)',
  ].join('|'),
  'i',
);

const forMobileFirefox = (css: string, targets: readonly string[]): boolean =>
  css.includes('text-size-adjust') && targets.some((target) => target.startsWith('and_ff'));

/** Autoprefixer takes half a second to load and run, so newer targets only get it where esbuild is not enough. */
export const addPrefixes: Step = {
  wanted: (css, targets) => hasOldTarget(targets) || BEYOND_ESBUILD.test(css) || forMobileFirefox(css, targets),
  async run(root, targets) {
    const autoprefixer = require('autoprefixer') as typeof import('autoprefixer');
    const postcss = require('postcss') as typeof import('postcss');
    const plugin = autoprefixer({ overrideBrowserslist: [...targets], remove: false, cascade: false });
    await postcss(plugin).process(root, { from: undefined, map: false });
  },
};
