import type { Configuration, RuleSetRule } from 'webpack';
import { isPlainObject } from '../shared/schema';

export interface RuleOwner {
  fragment: string;
  builtIn: boolean;
  /** Set on another tool's conventions, which come before ours. */
  first?: boolean;
}

/** The queries that the preset gives a meaning to. */
export const BUILT_IN_QUERY =
  /[?&](?:(?:raw|url|inline|sheet|react|json|typed|manifest)(?:&|$)|(?:as|w|theme|header|typed)=)/;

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

export const isGroup = (rule: RuleSetRule): boolean => ownerOf(rule)?.fragment === '' && ownerOf(rule)!.builtIn;

/** Moves the built-in rules into one `oneOf`, in which the first match wins. */
export function groupRules(config: Configuration): Configuration {
  const rules = config.module?.rules ?? [];
  const builtIn = rules.filter(isRule).filter((rule) => ownerOf(rule)?.builtIn);
  const oneOf = builtIn.toSorted((a, b) => Number(!ownerOf(a)!.first) - Number(!ownerOf(b)!.first));
  const group = ownedBy({ fragment: '', builtIn: true }, { oneOf });
  const others = rules.filter((rule) => !isRule(rule) || !ownerOf(rule)?.builtIn);
  return { ...config, module: { ...config.module, rules: [group, ...others] } };
}

export const claimsFiles = (rule: RuleSetRule): boolean =>
  !rule.enforce && Boolean(rule.use ?? rule.loader ?? rule.type);

/** A copy of the rules, in which each one that uses a loader is changed. `change` is given that loader's place in `use`. */
export function changeRulesWith<Rules extends unknown[]>(
  rules: Rules,
  loader: string,
  change: (rule: RuleSetRule, use: LoaderItem[], at: number) => RuleSetRule,
): Rules {
  return rules.map((rule) => {
    if (!isRule(rule)) return rule;
    const use = (Array.isArray(rule.use) ? rule.use : []) as LoaderItem[];
    const at = use.findIndex((item) => isPlainObject(item) && item.loader === loader);
    if (at >= 0) return change(rule, use, at);
    return {
      ...rule,
      ...(rule.oneOf && { oneOf: changeRulesWith(rule.oneOf, loader, change) }),
      ...(rule.rules && { rules: changeRulesWith(rule.rules, loader, change) }),
    };
  }) as Rules;
}

export interface LoaderItem {
  loader: string;
  options?: Record<string, unknown>;
  /** For a bundler that has compilers built in: the loader is only called for a file that matches. */
  codeFilter?: RegExp;
}

/** A copy of the rules, in which each use of one loader is changed. Two compilers may share the originals. */
export function changeLoader<Rules extends unknown[]>(
  rules: Rules,
  loader: string,
  change: (item: LoaderItem) => LoaderItem,
): Rules {
  const changeItem = (item: unknown): unknown =>
    isPlainObject(item) && item.loader === loader ? change(item as unknown as LoaderItem) : item;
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
