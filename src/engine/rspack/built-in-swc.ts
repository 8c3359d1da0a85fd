import type { RuleSetLoaderWithOptions as Item, RuleSetRule } from '@rspack/core';
import type { Compiler } from 'webpack';
import { NODE_MODULES } from '../../shared/util';
import type { Scripts } from '../types';
import { own } from './compiler';

const LANGUAGES = ['js', 'tsx', 'ts', 'mjs', 'jsx', 'mts', 'cts', 'cjs'];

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
    const choices = [
      { include: NODE_MODULES, oneOf: [...this.byLanguage(items, true), { use }] },
      { ...this.scripts.usual, oneOf: [...this.byLanguage(items, false), { use }] },
      { use },
    ];
    const inner = [...(rules ?? []), ...(oneOf ? [{ oneOf }] : [])];
    return { ...rest, ...(inner.length && { rules: inner }), oneOf: choices } as Rule;
  };

  private filtered = (item: Item): Item => {
    const codeFilter = item && this.scripts.filters[item.loader];
    return codeFilter ? { ...item, codeFilter } : item;
  };

  private byLanguage(items: Item[], installed: boolean): RuleSetRule[] {
    const { loader, prepare, optionsFor, worthLowering } = this.scripts;
    const isPublished = (language: string): boolean => installed && language.endsWith('js');
    const rule = (language: string, esm = language.startsWith('m')): RuleSetRule => ({
      test: new RegExp(`\\.${language}$`),
      use: items.flatMap<Item>((item) =>
        item.loader === loader
          ? [
              {
                loader: 'builtin:swc-loader',
                options: optionsFor(item.options as object, { language, installed, esm }),
                codeFilter: isPublished(language) ? worthLowering(item.options as object) : undefined,
              },
              { ...item, loader: prepare.loader, codeFilter: prepare.codeFilter },
            ]
          : item,
      ),
    });
    const inModulePackage = { ...rule('js', true), descriptionData: { type: 'module' } };
    return [...(installed ? [inModulePackage] : []), ...LANGUAGES.map((language) => rule(language))];
  }
}
