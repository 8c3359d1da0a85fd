import { readStylesheet, valueOf, type Part } from '../../../shared/css-parts';
import { applyEdits, memo, type Edit } from '../../../shared/util';

/** A noncharacter, which no stylesheet holds, and which esbuild passes on as part of a word. */
const MARK = '\ufdd0';
const MASK = new RegExp(`${MARK}(\\d+)${MARK}*`, 'g');
const TRIMMED_LINE = /\S(?:.*\S)?/g;

/** esbuild has its own way of writing these. */
const RESPELT = ['string-token', 'function-token', 'url-token', '(-token'];

const isCustomProperty = ({ tokens: [name, colon], opens }: Part): boolean =>
  !opens && name?.[0] === 'ident-token' && valueOf(name).startsWith('--') && colon?.[0] === 'colon-token';

/**
 * A script can read a custom property's text, so that must stay as it is. This hides it from esbuild, behind numbers that
 * are padded to its length so that source maps stay right, and gives the function that brings it back.
 */
export function maskCustomProperties(css: string, trim: boolean): [masked: string, unmask: (code: string) => string] {
  const texts = new Map<string, number>();
  const mask = (text: string): string => `${MARK}${memo(texts, text, () => texts.size)}`.padEnd(text.length, MARK);
  const declarations = css.includes('--') ? readStylesheet(css).parts.filter(isCustomProperty) : [];
  const edits = declarations.flatMap(({ tokens: [, colon, first, ...rest] }): Edit[] => {
    if (!first || first[1] === '!') return [];
    const [start, end] = [colon![3] + 1, (rest.at(-1) ?? first)[3] + 1];
    const value = trim ? css.slice(start, end).replace(/^ +/, '') : css.slice(start, end);
    const hidden = [first, ...rest].some(([type]) => RESPELT.includes(type));
    return [{ start, end, text: hidden ? value.replace(TRIMMED_LINE, mask) : value }];
  });
  const written = [...texts.keys()];
  return [applyEdits(css, edits), (code) => code.replace(MASK, (_, number: string) => written[Number(number)]!)];
}
