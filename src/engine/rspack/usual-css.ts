// What Rspack's own CSS support is known to read as css-loader does. test/engine/routes.test.js compares the two.

import { camelCase } from '../../shared/class-exports';
import {
  atRuleOf,
  propertyOf,
  pseudoClassesOf,
  urlsOf,
  valueOf,
  type Part,
  type Stylesheet,
} from '../../shared/css-parts';

const AT_RULES = ['charset', 'media', 'supports', 'container', 'layer', 'font-face', 'property', 'starting-style'];
/** In a CSS module, the two disagree on which words of these are names. */
const PLAIN_AT_RULES = ['keyframes', '-webkit-keyframes', '-moz-keyframes', '-o-keyframes', 'page', 'scope'];
const NAMING_PROPERTY = /^(?:composes|compose-with|(?:-\w+-)?animation(?:-name)?)$/;

/** A relative path to a file, with nothing to decode, and no query or fragment. */
const PLAIN_PATH = /^\w[\w.@/-]*\.\w+$|^\.\.?\/[\w.@/-]+\.\w+$/;
const DATA_URL = /^data:image\//;

const NAME = /^[a-z][\w-]*$/i;
const RESERVED_NAMES = ['default', 'constructor', 'prototype'];
/** Rspack's camel case also changes capitals and underscores. On these it is css-loader's. */
const LOWER_WORDS = /^[a-z][a-z\d]*(?:(?:-+[a-z\d]+)*|(?:[A-Z][a-z][a-z\d]*)*)$/;

const namesOf = ({ tokens, opens }: Part): string[] =>
  opens
    ? tokens.filter((token, index) => token[0] === 'hash-token' || tokens[index - 1]?.[1] === '.').map(valueOf)
    : [];

export const hasDashedName = (parts: Part[]): boolean => parts.flatMap(namesOf).some((name) => name.includes('-'));

function oddPart(part: Part, isModule: boolean): string | undefined {
  const [atRule, property] = [atRuleOf(part), propertyOf(part)];
  if (atRule && !AT_RULES.includes(atRule) && (isModule || !PLAIN_AT_RULES.includes(atRule))) return `@${atRule}`;
  if (!atRule && !part.opens && !(property && part.depth)) return 'something that is no declaration';
  if (isModule && property && NAMING_PROPERTY.test(property)) return property;
  if (isModule && atRule && namesOf(part).length) return `a class in the head of @${atRule}`;
  if (part.opens && valueOf(part.tokens[0]).toString().startsWith('--')) return 'a block as a value';
  const pseudoClass = pseudoClassesOf(part).find((name) => /^(?:global|local|export|import)$/i.test(name));
  if (pseudoClass) return `:${pseudoClass}`;
  const url = urlsOf(part).find((each) => atRule || !(PLAIN_PATH.test(each) || DATA_URL.test(each)));
  return url === undefined ? undefined : `the URL "${url}"`;
}

function oddName(sheet: Stylesheet): string | undefined {
  const names = [...new Set(sheet.parts.flatMap(namesOf))];
  const dashed = hasDashedName(sheet.parts);
  const spellings = names.map(camelCase);
  const isOdd = (name: string, index: number): boolean =>
    !NAME.test(name) ||
    RESERVED_NAMES.includes(name) ||
    (dashed && (!LOWER_WORDS.test(name) || spellings.indexOf(spellings[index]!) < index));
  const name = names.find(isOdd);
  return name && `the name "${name}"`;
}

/** The first thing in a stylesheet that Rspack may read in another way. */
export function findUnusual(sheet: Stylesheet, isModule: boolean): string | undefined {
  if (sheet.comments.some((comment) => comment.includes('Ignore'))) return 'a comment for the bundler';
  for (const part of sheet.parts) {
    const found = oddPart(part, isModule);
    if (found) return found;
  }
  return isModule ? oddName(sheet) : undefined;
}
