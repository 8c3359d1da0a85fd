import { memo } from '../../../shared/util';

const COMMENT = String.raw`/\*[^]*?\*/`;
const STRING = String.raw`"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'`;
const OPAQUE = String.raw`${COMMENT}|${STRING}|url\([^)"']*\)`;
const CUSTOM_PROPERTY = new RegExp(
  String.raw`${OPAQUE}|(?<=[{;\s])(--[^\s:;{}()"']+\s*:)((?=((?:${OPAQUE}|[^;{}"'])*))\3)(?=[;}])`,
  'gi',
);
const OPAQUE_TOKEN = new RegExp(OPAQUE, 'gi');
/** esbuild has its own way of writing strings and functions. */
const RESPELT = /["'(]/;
const TRIMMED_LINE = /\S(?:.*\S)?/g;

/** Unicode's noncharacter, then a letter that numbers the text, then padding. */
const MASK = /\ufdd0([\u3400-\ud7a3])\ufdd1*/g;
const FIRST_NUMBER = 0x3400;
const MAX_MASKS = 40_000;

/** A semicolon within parentheses ends the match too early. */
function isWhole(value: string): boolean {
  const code = value.replace(OPAQUE_TOKEN, '');
  return code.split('(').length === code.split(')').length;
}

/**
 * A script can read a custom property's text, so that must stay as it is. This hides it from esbuild, in masks of the
 * same length so that source maps stay right, and gives the function that brings it back.
 */
export function maskCustomProperties(css: string, trim: boolean): [masked: string, unmask: (code: string) => string] {
  const texts = new Map<string, number>();
  const mask = (text: string): string =>
    `\ufdd0${String.fromCharCode(FIRST_NUMBER + memo(texts, text, () => texts.size))}`.padEnd(text.length, '\ufdd1');
  const replace = (match: string, name?: string, written = ''): string => {
    if (!name) return match;
    const value = trim ? written.replace(/^ +(?=[^\s!])/, '') : written;
    const hidden = RESPELT.test(value) && isWhole(value) && texts.size < MAX_MASKS;
    return name + (hidden ? value.replace(TRIMMED_LINE, mask) : value);
  };
  const masked = css.includes('--') ? css.replace(CUSTOM_PROPERTY, replace) : css;
  const written = [...texts.keys()];
  return [masked, (code) => code.replace(MASK, (_, number: string) => written[number.charCodeAt(0) - FIRST_NUMBER]!)];
}
