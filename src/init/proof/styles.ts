// Compares what the stylesheets of two builds say, however they are written, split and minified.

import { readFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { Features, transform } from 'lightningcss';
import { parse } from 'postcss';
import { isFile, memo } from '../../shared/util';
import type { Observation } from './observe';

const WORD = /[\w-]+/g;
/** What depends on the targets, or on where a file lies. */
const PREFIXED = /(?:^|[:\s(])-(?:webkit|moz|ms|o)-/;
const INCIDENTAL = /url\(|^--lightningcss/;

function normalized(css: string): string {
  const root = parse(css);
  // A hack for old Internet Explorer, `*zoom: 1`, would read as the start of a nested rule.
  root.walkDecls((each) => void (/[*_]$/.test(each.raws.before ?? '') && each.remove()));
  // A list would be wrapped in `:is()` if not every browser has each selector, and two prefixed ones would be merged.
  root.walkRules((rule) => {
    const plain = rule.selectors.filter((selector) => !PREFIXED.test(selector));
    if (rule.selectors.length > 1 || !plain.length) rule.replaceWith(plain.map((selector) => rule.clone({ selector })));
  });
  const code = Buffer.from(root.toString());
  return transform({
    filename: 'a.css',
    code,
    minify: true,
    errorRecovery: true,
    include: Features.Nesting,
  }).code.toString();
}

interface Styles {
  /** Each selector, with its declarations. */
  rules: Map<string, Set<string>>;
  /** The selectors that the other build must have too. */
  fixed: string[];
}

function stylesOf({ written, compilations }: Observation): Styles {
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
  for (const text of texts(/\.css$/)) {
    try {
      parse(normalized(text)).walkRules((rule) => {
        if (/keyframes/.test((rule.parent as { name?: string }).name ?? '')) return;
        const declarations = rule.nodes.map(String).filter((each) => !PREFIXED.test(each) && !INCIDENTAL.test(each));
        for (const selector of rule.selectors)
          for (const each of ['', ...declarations])
            memo(rules, selector.replace(/data-v-\w+/g, 'data-v'), () => new Set()).add(each);
      });
    } catch {
      // What no parser reads counts as a whole.
      rules.set(text.trim().slice(0, 40), new Set([text]));
    }
  }
  const fixed = [...rules.keys()].filter((selector) => !selector.match(/(?<=[.#])(?:[\w-]|\\.)+/g)?.some(isMadeUp));
  return { rules, fixed };
}

/** The selectors that are gone, those that are new, and those that say something else. */
export function compareStyles(old: Observation, now: Observation): Record<'gone' | 'added' | 'altered', string[]> {
  const [before, after] = [stylesOf(old), stylesOf(now)];
  const text = ({ rules }: Styles, selector: string): string => [...rules.get(selector)!].sort().join();
  return {
    gone: after.rules.size ? before.fixed.filter((selector) => !after.rules.has(selector)) : [...before.rules.keys()],
    // Where the old scripts held the styles, all would be new.
    added: before.rules.size ? after.fixed.filter((selector) => !before.rules.has(selector)) : [],
    altered: before.fixed.filter((each) => after.rules.has(each) && text(before, each) !== text(after, each)),
  };
}
