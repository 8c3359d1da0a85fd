// Most targets lack only the last few additions to the language. Then few files of a package need lowering.

import { DECORATOR } from '../../shared/imports';
import { versionNumber } from '../../shared/targets';
import { ACCESSOR } from './decorators';

/** From these versions on, SWC changes nothing but what `NEWER_SYNTAX` finds. */
const READS_THE_REST: Record<string, string> = {
  chrome: '91',
  edge: '91',
  android: '91',
  firefox: '90',
  safari: '16',
  ios: '16',
  opera: '77',
  opera_mobile: '64',
  samsung: '16',
  node: '16.9',
};

const STATIC_BLOCK = /static\s*[{/]/;
const USING = /using\s+(?:[^\s(){}.,]+\s*(?:[=/]|of\b)|\/)/;
/** No quote follows a flag, which tells one from the end of SVG's namespace. */
const REGEXP_SETS = /\/[dgimsy]{0,6}v[dgimsy]{0,6}(?![\w"'\\-]|\+xml)/;
const REGEXP_GROUPS = /\(\?(?:<[^=!]|[ims-]+:)/;
const JSX = /\/\s*>|<\s*\/[\w$]/;

/** It errs only by finding too much. */
const NEWER_SYNTAX = new RegExp(
  [STATIC_BLOCK, USING, REGEXP_SETS, REGEXP_GROUPS, JSX, DECORATOR, ACCESSOR].map(({ source }) => source).join('|'),
  'm',
);

/** What a published script must hold for SWC to have work with it. Nothing where any script may need lowering. */
export function worthLowering(options: {
  targets: Record<string, string>;
  coreJs?: string;
  overrides?: object;
}): RegExp | undefined {
  const targets = Object.entries(options.targets);
  const isRecent = ([name, version]: [string, string]): boolean =>
    name in READS_THE_REST && versionNumber(version) >= versionNumber(READS_THE_REST[name]!);
  return targets.length && targets.every(isRecent) && !options.coreJs && !options.overrides ? NEWER_SYNTAX : undefined;
}
