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

/** A rule for another language, such as SVG or MDX, has no usual script. */
const mayTakeScripts = ({ test }: RuleSetRule): boolean =>
  !(test instanceof RegExp) || OWN.flat().some((ending) => `a.${ending}`.match(test));

/** Hands the usual script to Rspack's own SWC, whose options are fixed for each rule. Any other keeps our loader. */
export class BuiltInSwcPlugin {
  /** Public, as it is part of the cache's version. */
  constructor(readonly scripts: Scripts) {}

  apply(compiler: Compiler): void {
    const { module } = own(compiler).options;
    compiler.hooks.afterPlugins.tap('PrefabSwc', () => void (module.rules = module.rules.map(this.visit)));
    this.scripts.noticeChanges(compiler);
  }

  private visit = <Rule>(rule: Rule): Rule =>
    typeof rule === 'object' && rule ? (this.rewritten(rule) as Rule) : rule;

  private rewritten(rule: RuleSetRule): RuleSetRule {
    const { filters, loader, isBuiltIn } = this.scripts;
    const items = (Array.isArray(rule.use) ? rule.use : []) as Item[];
    const forScripts = mayTakeScripts(rule);
    if (!forScripts && isBuiltIn(rule)) return rule;
    const codeFilter = items.length === 1 && filters[items[0]?.loader as string];
    if (codeFilter) return { ...rule, use: [allInOne({ ...items[0]!, codeFilter })] } as RuleSetRule;
    const compiles = forScripts && items.some((item) => item?.loader === loader);
    return compiles ? this.withFastRoute(rule, items) : this.withRareLoaders(rule);
  }

  /** `{ use: [theirs] }` becomes `{ use: [theirs], rules: AROUND }`, and so on in the rules within it. */
  private withRareLoaders(rule: RuleSetRule): RuleSetRule {
    const { use, loader, type, oneOf, rules = [] } = rule;
    const takesFiles = use || loader || (type && !this.scripts.isBuiltIn(rule));
    const inner = [...rules.map(this.visit), ...(takesFiles ? AROUND : [])];
    return { ...rule, ...(oneOf && { oneOf: oneOf.map(this.visit) }), ...(inner.length && { rules: inner }) };
  }

  /** `{ use: [ours] }` becomes `{ oneOf: [{ include: usual, oneOf: [js, tsx, ...] }, { use: [ours] }] }`. */
  private withFastRoute({ use, oneOf, rules = [], ...rest }: RuleSetRule, items: Item[]): RuleSetRule {
    const { include, exclude } = this.scripts.usual;
    const slow = { use, rules: AROUND };
    const fast = toArray<unknown>(rest.include).includes(COMPILED_SCRIPT)
      ? { include: NODE_MODULES, oneOf: [...this.byLanguage(items, true), slow] }
      : { include, exclude: [NODE_MODULES, ...exclude], oneOf: [...this.byLanguage(items, false), slow] };
    const inner = [...rules, ...(oneOf ? [{ oneOf }] : [])];
    return { ...rest, ...(inner.length && { rules: inner }), oneOf: [fast, slow] };
  }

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
