import type { RuleSetLoaderWithOptions as Item, RuleSetRule } from '@rspack/core';
import type { Compiler } from 'webpack';
import { COMPILED_SCRIPT } from '../../shared/file-types';
import { NODE_MODULES, toArray } from '../../shared/util';
import type { Scripts } from '../types';
import { own } from './compiler';

/** Extensions that share their options. Each takes those of its first. */
const OWN = [['js', 'jsx', 'cjs'], ['tsx'], ['ts', 'cts'], ['mjs'], ['mts']];
const PUBLISHED = [['js', 'cjs'], ['mjs']];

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
    if (!items.some((item) => item?.loader === this.scripts.loader))
      return {
        ...given,
        ...(items.length && { use: items.map(this.filtered) }),
        ...(oneOf && { oneOf: oneOf.map(this.visit) }),
        ...(rules && { rules: rules.map(this.visit) }),
      };
    // A rule for another language, such as SVG or MDX, has no usual script.
    if (rest.test instanceof RegExp && !OWN.flat().some((ending) => `a.${ending}`.match(rest.test as RegExp)))
      return given;
    const { include, exclude } = this.scripts.usual;
    const fast = toArray<unknown>(rest.include).includes(COMPILED_SCRIPT)
      ? { include: NODE_MODULES, oneOf: [...this.byLanguage(items, true), { use }] }
      : { include, exclude: [NODE_MODULES, ...exclude], oneOf: [...this.byLanguage(items, false), { use }] };
    const inner = [...(rules ?? []), ...(oneOf ? [{ oneOf }] : [])];
    return { ...rest, ...(inner.length && { rules: inner }), oneOf: [fast, { use }] } as Rule;
  };

  private filtered = (item: Item): Item => {
    const codeFilter = item && this.scripts.filters[item.loader];
    return codeFilter ? { ...item, codeFilter } : item;
  };

  private byLanguage(items: Item[], installed: boolean): RuleSetRule[] {
    const { loader, prepare, optionsFor, worthLowering } = this.scripts;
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
              { ...item, loader: prepare.loader, codeFilter: prepare.codeFilter },
            ]
          : item,
      ),
    });
    if (!installed) return OWN.map((endings) => rule(endings));
    return [
      { ...rule(['js'], true), descriptionData: { type: 'module' } },
      ...PUBLISHED.map((endings) => rule(endings)),
    ];
  }
}
