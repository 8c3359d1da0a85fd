// Most targets lack only the last few additions to the language. Then most code need not be compiled at all.

import { lacks } from '../../shared/browsers';

/** From these versions on, SWC changes nothing but what `NEWER_SYNTAX` finds. */
const READS_THE_REST = { chrome: 91, edge: 91, firefox: 90, safari: 16, ios: 16, opera: 77 };

export const lacksLittle = (targets: readonly string[]): boolean => !lacks(targets, READS_THE_REST);

const STATIC_BLOCK = /static\s*(?:\{|\/[*/])/;
export const USING = /using\s+(?:[\w$]+\s*(?:=|\/\*)|\/[*/])|\((?:await )?using\s+[\w$]+\s+of\b/;
/** The whole literal, since in minified code `/v` is usually a division. */
const REGEXP_SETS = /(?:[(,=:[!&|?;{}>\s]|return)\/(?:\\.|[^/\\\n])+\/[dgimsy]*v[dgimsy]*(?:[\s.,;:)\]}]|$)/;
const REGEXP_GROUPS = /\(\?(?:[ims-]+:|<\w+>[^\n]{0,2000}?\|[^\n]{0,2000}?\(\?<\w)/;

/** It errs by finding too much, which only costs time. */
export const NEWER_SYNTAX = new RegExp(
  [STATIC_BLOCK, USING, REGEXP_SETS, REGEXP_GROUPS].map(({ source }) => source).join('|'),
);
