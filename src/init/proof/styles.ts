// Compares what the stylesheets of two builds say, however they are written, split and minified.

import { readFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { cssnanoMinify } from 'css-minimizer-webpack-plugin';
import { Features, transform } from 'lightningcss';
import { list, parse } from 'postcss';
import parseValue = require('postcss-value-parser');
import { isFile, memo } from '../../shared/util';
import type { Observation } from './observe';

const WORD = /[\w-]+/g;
/** What depends on the targets, or on where a file lies. */
const PREFIXED = /(?:^|[:\s(])-(?:webkit|moz|ms|o)-/;
const INCIDENTAL = /url\(|^--lightningcss/;
/** The spaces that mean nothing. The one in `#fff 0` does. */
const PADDING = /\s*([,:/*!)])\s*|(\()\s+/g;

/** `:is(a, b) p` gives `a p` and `b p`. Which of the two a tool writes depends on the targets. */
function withoutIs(selector: string): string[] {
  const start = selector.indexOf(':is(');
  if (start < 0) return [selector];
  const end = start + parseValue(selector.slice(start + 1)).nodes[0]!.sourceEndIndex + 1;
  const choices = list.comma(selector.slice(start + ':is('.length, end - 1));
  return choices.flatMap((choice) => withoutIs(selector.slice(0, start) + choice + selector.slice(end)));
}

/** Each minifier has spellings of its own. After the same two, what meant the same nearly always reads the same. */
async function normalized(css: string): Promise<string> {
  const root = parse(css, { map: false });
  root.walkComments((each) => void each.remove());
  root.walkDecls((each) => {
    // Hacks for old Internet Explorer. `*zoom: 1` would read as the start of a nested rule.
    if (/[*_]$/.test(each.raws.before ?? '') || /\\9?\s*$|progid:/.test(each.value)) each.remove();
    // As in `transition-property: filter, -webkit-filter`.
    else if (each.prop.startsWith('transition'))
      each.value = list
        .comma(each.value)
        .filter((item) => !PREFIXED.test(item))
        .join();
  });
  // Prefixed selectors depend on the targets.
  root.walkRules((rule) => {
    rule.selectors = rule.selectors.filter((selector) => !PREFIXED.test(selector));
    if (!rule.selector) rule.remove();
  });
  const preset = ['default', { svgo: false, mergeRules: false, overrideBrowserslist: 'chrome 80' }];
  const { code } = await cssnanoMinify({ 'a.css': root.toString() }, undefined, { preset });
  const options = { filename: 'a.css', minify: true, errorRecovery: true, include: Features.Nesting };
  return transform({ ...options, code: Buffer.from(code) }).code.toString();
}

/** Each selector, alone and with each declaration that no later one overrides, since some minifiers drop those. */
async function declarationsIn(css: string): Promise<[selector: string, declaration: string][]> {
  const winners = new Map<string, [string, string]>();
  parse(await normalized(css)).walkRules((rule) => {
    const { name = '', params = '' } = rule.parent as { name?: string; params?: string };
    for (const selector of /keyframes/.test(name) ? [] : rule.selectors.flatMap(withoutIs)) {
      winners.set(selector, [selector, '']);
      rule.walkDecls((each) => {
        if (PREFIXED.test(String(each)) || INCIDENTAL.test(String(each))) return;
        winners.set([params, selector, each.prop, each.important].join(), [
          selector,
          String(each).replace(PADDING, '$1$2').replace(/\s+/g, ' '),
        ]);
      });
    }
  });
  return [...winners.values()];
}

/** Most scripts of a project write the same stylesheets. */
const known = new Map<string, ReturnType<typeof declarationsIn>>();

interface Styles {
  /** Each selector, with its declarations. */
  rules: Map<string, Set<string>>;
  /** The selectors that the other build must have too. */
  fixed: string[];
}

async function stylesOf({ written, compilations }: Observation): Promise<Styles> {
  const texts = (ending: RegExp): string[] => [...written].flatMap(([file, text]) => (ending.test(file) ? text : []));
  const sources = compilations
    .flatMap(({ read }) => read)
    .filter(
      (file) => isAbsolute(file) && /\.(?:[cm]?[jt]sx?|vue|svelte|s?[ac]ss|less|styl)$/.test(file) && isFile(file),
    );
  const spelled = new Set(sources.flatMap((file) => readFileSync(file, 'utf8').match(WORD) ?? []));
  const inScripts = new Set(texts(/\.[cm]?js$/).flatMap((text) => text.match(WORD) ?? []));
  // A name that only the built scripts know was made up for a CSS module.
  const isMadeUp = (name: string): boolean =>
    !spelled.has(name) && (name.replaceAll('\\', '').match(WORD) ?? []).every((word) => inScripts.has(word));
  const rules = new Map<string, Set<string>>();
  for (const text of texts(/\.css$/))
    for (const [selector, declaration] of await memo(known, text, () => declarationsIn(text)))
      memo(rules, selector.replace(/data-v-\w+/g, 'data-v'), () => new Set()).add(declaration);
  const fixed = [...rules.keys()].filter((selector) => !selector.match(/(?<=[.#])(?:[\w-]|\\.)+/g)?.some(isMadeUp));
  return { rules, fixed };
}

/** Says which selectors are gone, which are new, and which say something else. */
export async function compareStyles(
  old: Observation,
  now: Observation,
): Promise<Record<'gone' | 'added' | 'altered', string[]>> {
  const [before, after] = [await stylesOf(old), await stylesOf(now)];
  const text = ({ rules }: Styles, selector: string): string => [...rules.get(selector)!].sort().join();
  return {
    gone: after.rules.size ? before.fixed.filter((selector) => !after.rules.has(selector)) : [...before.rules.keys()],
    // Where the old scripts held the styles, all would be new.
    added: before.rules.size ? after.fixed.filter((selector) => !before.rules.has(selector)) : [],
    altered: before.fixed.filter((each) => after.rules.has(each) && text(before, each) !== text(after, each)),
  };
}
