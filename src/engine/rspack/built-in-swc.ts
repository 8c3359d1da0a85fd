import type { RuleSetLoaderWithOptions as Item, RuleSetRule } from '@rspack/core';
import type { Compiler } from 'webpack';
import { COMPILED_SCRIPT, SCRIPT_FILE } from '../../shared/file-types';
import { NODE_MODULES, toArray } from '../../shared/util';
import type { Scripts } from '../types';
import { own } from './compiler';
import { allInOne, decoding, respelling } from './rare-sources';

/** Extensions that share their options. Each takes those of its first. */
const OWN = [['js', 'jsx', 'cjs'], ['tsx'], ['ts', 'cts'], ['mjs'], ['mts']];
const PUBLISHED = [['js', 'cjs'], ['mjs']];

/** For a script that meets any other loader. */
const AROUND = [decoding(SCRIPT_FILE), respelling(SCRIPT_FILE)];

/** Hands the usual script to Rspack's own SWC, whose options are fixed for each rule. Any other keeps our loader. */
export class BuiltInSwcPlugin {
  /** Public, as it is part of the cache's version. */
  constructor(readonly scripts: Scripts) {}

  apply(compiler: Compiler): void {
    const { module } = own(compiler).options;
    compiler.hooks.afterPlugins.tap('PrefabSwc', () => void (module.rules = module.rules.map(this.visit)));
    this.scripts.noticeChanges(compiler);
  }

  private visit = <Rule>(given: Rule): Rule => {
    if (typeof given !== 'object' || !given) return given;
    const { use, oneOf, rules, ...rest } = given as RuleSetRule;
    const items = (Array.isArray(use) ? use : []) as Item[];
    // A rule for another language, such as SVG or MDX, has no usual script.
    const isForOthers =
      rest.test instanceof RegExp && !OWN.flat().some((ending) => `a.${ending}`.match(rest.test as RegExp));
    const builtIn = this.scripts.isBuiltIn(given);
    if (isForOthers && builtIn) return given;
    const codeFilter = items.length === 1 && this.scripts.filters[items[0]?.loader as string];
    if (codeFilter) return { ...given, use: [allInOne({ ...items[0]!, codeFilter })] };
    if (isForOthers || !items.some((item) => item?.loader === this.scripts.loader)) {
      const inner = [
        ...(rules ?? []).map(this.visit),
        ...(use || rest.loader || (rest.type && !builtIn) ? AROUND : []),
      ];
      return { ...given, ...(oneOf && { oneOf: oneOf.map(this.visit) }), ...(inner.length && { rules: inner }) };
    }
    const { include, exclude } = this.scripts.usual;
    const slow = { use, rules: AROUND };
    const fast = toArray<unknown>(rest.include).includes(COMPILED_SCRIPT)
      ? { include: NODE_MODULES, oneOf: [...this.byLanguage(items, true), slow] }
      : { include, exclude: [NODE_MODULES, ...exclude], oneOf: [...this.byLanguage(items, false), slow] };
    const inner = [...(rules ?? []), ...(oneOf ? [{ oneOf }] : [])];
    return { ...rest, ...(inner.length && { rules: inner }), oneOf: [fast, slow] } as Rule;
  };

  private byLanguage(items: Item[], installed: boolean): RuleSetRule[] {
    const { loader, prepare, optionsFor, worthLowering } = this.scripts;
    const alone = items.length === 1;
    const rule = (endings: string[], esm = endings[0]!.startsWith('m')): RuleSetRule => ({
      test: new RegExp(`\\.(?:${endings.join('|')})$`),
      use: items.flatMap<Item>((item) =>
        item.loader === loader
          ? [
              {
                loader: 'builtin:swc-loader',
                options: optionsFor(item.options as object, { language: endings[0]!, installed, esm }),
                codeFilter: installed ? worthLowering(item.options as object) : undefined,
              },
              alone ? allInOne({ ...item, ...prepare }) : { ...item, ...prepare },
            ]
          : item,
      ),
      ...(!alone && { rules: AROUND }),
    });
    if (!installed) return OWN.map((endings) => rule(endings));
    return [
      { ...rule(['js'], true), descriptionData: { type: 'module' } },
      ...PUBLISHED.map((endings) => rule(endings)),
    ];
  }
}
