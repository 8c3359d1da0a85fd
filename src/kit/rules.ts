import type { Configuration, RuleSetRule } from 'webpack';
import { isPlainObject } from '../shared/schema';

export interface RuleOwner {
  fragment: string;
  /** From the strongest: the user's merged rules, those in `fragments`, a defined fragment's, and ours. */
  rank: 'merged' | 'override' | 'defined' | 'built-in';
}

/** The queries that the preset gives a meaning to. */
export const BUILT_IN_QUERY =
  /[?&](?:(?:raw|url|inline|sheet|react|json|typed|manifest|anchored)(?:&|$)|(?:as|w|theme|header|typed)=)/;

/** Matches a query that holds one of these flags: `flag('raw')` matches `?raw` and `?a=1&raw`. */
export const flag = (...names: string[]): RegExp => new RegExp(`[?&](?:${names.join('|')})(?:&|$)`);

export const isRule = (rule: unknown): rule is RuleSetRule => typeof rule === 'object' && rule !== null;

/**
 * A rule's owner travels on an always-true `compiler` condition. webpack refuses unknown keys, and webpack-merge
 * clones objects but keeps functions, so this is the one mark that survives both a merge and a spread.
 */
const mark = (owner: RuleOwner): RuleSetRule => ({ compiler: Object.assign(() => true, { owner }) });

export const ownerOf = (rule: RuleSetRule): RuleOwner | undefined =>
  (rule.compiler as { owner?: RuleOwner } | undefined)?.owner;

export const ownedBy = (owner: RuleOwner, rule: RuleSetRule): RuleSetRule => ({ ...mark(owner), ...rule });

/** Gives an owner to each rule that has none yet. */
export function markRules(config: Configuration, owner: RuleOwner): Configuration {
  const rules = config.module?.rules?.map((rule) => (isRule(rule) ? ownedBy(owner, rule) : rule));
  return rules ? { ...config, module: { ...config.module, rules } } : config;
}

export const isBuiltIn = (rule: RuleSetRule): boolean => ownerOf(rule)?.rank === 'built-in';

export const isGroup = (rule: RuleSetRule): boolean => isBuiltIn(rule) && ownerOf(rule)!.fragment === '';

/** Moves the built-in rules into one `oneOf`, in which the first match wins. Those of the fragment `first` lead. */
export function groupRules(config: Configuration, first?: string): Configuration {
  const rules = config.module?.rules ?? [];
  const leads = (rule: RuleSetRule): number => Number(ownerOf(rule)!.fragment === first);
  const oneOf = rules
    .filter(isRule)
    .filter(isBuiltIn)
    .sort((a, b) => leads(b) - leads(a));
  const group = ownedBy({ fragment: '', rank: 'built-in' }, { oneOf });
  const others = rules.filter((rule) => !isRule(rule) || !isBuiltIn(rule));
  return { ...config, module: { ...config.module, rules: [group, ...others] } };
}

/** A copy of the rules, in which these come just before a fragment's own, and count as its. */
export function beforeBuiltInRules<Rules extends unknown[]>(
  rules: Rules,
  fragment: string,
  added: RuleSetRule[],
): Rules {
  return rules.map((rule) => {
    const at =
      isRule(rule) && isGroup(rule)
        ? rule.oneOf!.findIndex((each) => isRule(each) && ownerOf(each)?.fragment === fragment)
        : -1;
    if (at < 0) return rule;
    const { oneOf } = rule as RuleSetRule;
    return {
      ...(rule as RuleSetRule),
      oneOf: oneOf!.toSpliced(at, 0, ...added.map((each) => ownedBy({ fragment, rank: 'built-in' }, each))),
    };
  }) as Rules;
}

export const claimsFiles = (rule: RuleSetRule): boolean =>
  !rule.enforce && Boolean(rule.use ?? rule.loader ?? rule.type);

/** vue-loader wants such a rule at the top level. */
export const takesVueFiles = (rule: RuleSetRule): boolean =>
  claimsFiles(rule) && rule.test instanceof RegExp && 'a.vue'.search(rule.test) >= 0;

export interface LoaderItem {
  loader: string;
  options?: Record<string, unknown>;
}

/** A copy of the rules, in which each use of one loader is changed. Two compilers may share the originals. */
export function changeLoader<Rules extends unknown[]>(
  rules: Rules,
  loader: string,
  change: (item: LoaderItem, index: number, use: unknown[]) => LoaderItem,
): Rules {
  const changeItem = (item: unknown, index: number, use: unknown[]): unknown =>
    isPlainObject(item) && item.loader === loader ? change(item as unknown as LoaderItem, index, use) : item;
  return rules.map((rule) => {
    if (!isRule(rule)) return rule;
    return {
      ...rule,
      ...(Array.isArray(rule.use) && { use: rule.use.map(changeItem) }),
      ...(rule.oneOf && { oneOf: changeLoader(rule.oneOf, loader, change) }),
      ...(rule.rules && { rules: changeLoader(rule.rules, loader, change) }),
    };
  }) as Rules;
}
