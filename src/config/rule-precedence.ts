import type { RuleSetCondition, RuleSetRule, WebpackOptionsNormalized } from 'webpack';
import { resolvingFor } from '../features/scripts/chain';
import {
  BUILT_IN_QUERY,
  claimsFiles,
  flag,
  isBuiltIn,
  isGroup,
  isRule,
  ownedBy,
  ownerOf,
  takesVueFiles,
} from '../kit/rules';
import { overlay } from '../shared/overlay';
import { isPlainObject } from '../shared/schema';
import { toArray } from '../shared/util';

type Rules = WebpackOptionsNormalized['module']['rules'];
type Conditions = Record<string, unknown>;

const MATCHERS = [
  'resource',
  'realResource',
  'resourceQuery',
  'resourceFragment',
  'issuer',
  'issuerLayer',
  'dependency',
  'scheme',
  'mimetype',
  'compiler',
  'phase',
  'descriptionRelativePath',
] as const;
const MAPS = ['descriptionData', 'with', 'assert'] as const;

const both = (a: unknown, b: unknown): RuleSetCondition => (a === undefined ? b : { and: [a, b] }) as RuleSetCondition;

/** The conditions of a rule together with those of the rules around it, as one flat rule. */
function addConditions(outer: Conditions, rule: RuleSetRule): Conditions {
  const own = rule as Conditions;
  const result = { ...outer };
  for (const key of MATCHERS) if (own[key] !== undefined) result[key] = both(result[key], own[key]);
  for (const condition of [rule.test, rule.include, rule.exclude && { not: rule.exclude }]) {
    if (condition) result.resource = both(result.resource, condition);
  }
  for (const key of MAPS) if (own[key]) result[key] = { ...(result[key] as object), ...own[key] };
  if (own.glob) result.glob = own.glob;
  return result;
}

/** The chain from `styleLoaders` answers `?inline`, `?sheet`, `?url` and `?theme` by itself. */
const usesStyleChain = (rule: RuleSetRule): boolean =>
  toArray(rule.use).some(
    (item) => isPlainObject(item) && item.loader === require.resolve('../features/styles/style-output.loader'),
  );

/** Such a rule gives a URL, which is what `url()` and `new URL()` ask for. */
const givesUrl = ({ type = '' }: RuleSetRule): boolean => /^asset(?:\/(?:resource|inline))?$/.test(type);

/** A rule that can write a file also gets `url(a.svg#home)`, to which we have added a query, and may not inline it. */
function forQueries(rule: RuleSetRule): RuleSetRule {
  const plain = { not: usesStyleChain(rule) ? flag('raw') : BUILT_IN_QUERY };
  if (rule.type !== 'asset' && rule.type !== 'asset/resource') return { resourceQuery: plain };
  const asFile = { resourceQuery: flag('anchored'), parser: { dataUrlCondition: { maxSize: 0 } } };
  return {
    resourceQuery: [plain, flag('anchored')],
    ...(rule.type === 'asset' && { rules: [...(rule.rules ?? []), asFile] }),
  };
}

/** Keeps a user's rule away from the built-in queries, and from `url()` and `new URL()` if it gives no URL, unless it asks for them. */
function narrow(rule: RuleSetRule, { dependency, resourceQuery }: Conditions): RuleSetRule {
  // `resourceQuery: { not: /url/ }` picks no query; it only leaves one out.
  const picksQuery = resourceQuery !== undefined && !(isPlainObject(resourceQuery) && 'not' in resourceQuery);
  const resolve = resolvingFor(toArray(rule.use));
  return {
    ...rule,
    ...(resolve && { resolve: overlay(resolve, rule.resolve) }),
    ...(usesStyleChain(rule) && { sideEffects: rule.sideEffects ?? true }),
    ...(dependency === undefined && !picksQuery && !givesUrl(rule) && { dependency: { not: 'url' } }),
    ...(resourceQuery === undefined && forQueries(rule)),
  };
}

/** Returns a narrowed copy of the rule, and adds to `guards` the conditions of each leaf that claims files. */
function visit(original: RuleSetRule, outer: Conditions, guards: RuleSetRule[]): RuleSetRule {
  const claims = claimsFiles(original);
  const rule = claims ? narrow(original, addConditions(outer, original)) : { ...original };
  const conditions = addConditions(outer, rule);
  if (claims) guards.push(conditions as RuleSetRule);
  if (rule.rules) rule.rules = rule.rules.map((child) => (isRule(child) ? visit(child, conditions, guards) : child));

  let remaining = conditions;
  if (rule.oneOf) {
    rule.oneOf = rule.oneOf.map((child) => {
      if (!isRule(child)) return child;
      const visited = visit(child, remaining, guards);
      // A branch that claims nothing still keeps its files from the branches after it.
      const [only, ...more] = Object.entries(addConditions({}, child));
      if (!claimsFiles(child) && only && !more.length && (MATCHERS as readonly string[]).includes(only[0])) {
        remaining = addConditions(remaining, { [only[0]]: { not: only[1] } });
      }
      return visited;
    });
  }
  return rule;
}

const withGuards = (rules: Rules, guards: RuleSetRule[]): Rules =>
  rules.map((rule) => (isRule(rule) && isGroup(rule) ? { ...rule, oneOf: [...guards, ...(rule.oneOf ?? [])] } : rule));

/** The rules that are not ours, in groups from the strongest. Of two defined fragments, the later one is the stronger. */
function byRank(rules: Rules): RuleSetRule[][] {
  const others = rules.filter(isRule).filter((rule) => !isBuiltIn(rule));
  const ranked = (rank: string): RuleSetRule[] => others.filter((rule) => (ownerOf(rule)?.rank ?? 'merged') === rank);
  const defined = [...new Set(ranked('defined').map((rule) => ownerOf(rule)!.fragment))].reverse();
  const rulesOf = (name: string): RuleSetRule[] => ranked('defined').filter((rule) => ownerOf(rule)!.fragment === name);
  return [ranked('merged'), ranked('override'), ...defined.map(rulesOf)];
}

/**
 * Lets a stronger rule keep its files from the weaker ones. A guard is a loader-less copy of a rule's conditions, and in a
 * `oneOf` it stops whatever it matches. The user's own objects are not changed.
 *
 *     ours: { oneOf: [svg, css] }             { oneOf: [{ test: /icons/ }, { test: /\.mdx$/ }, svg, css] }
 *     defined: { test: /\.mdx$/, use }    ->   { oneOf: [{ test: /icons/ }, { test: /\.mdx$/, use }] }
 *     merged: { test: /icons/, use }          { test: /icons/, use }
 */
export function rankRules(rules: Rules): Rules {
  const guards: RuleSetRule[] = [];
  const ranked = new Map<unknown, RuleSetRule>();
  for (const group of byRank(rules)) {
    const stronger = [...guards];
    for (const rule of group) {
      const count = guards.length;
      const narrowed = visit(rule, {}, guards);
      const yields = stronger.length && guards.length > count && !takesVueFiles(rule);
      ranked.set(rule, yields ? ownedBy(ownerOf(rule)!, { oneOf: [...stronger, narrowed] }) : narrowed);
    }
  }
  return withGuards(
    rules.map((rule) => ranked.get(rule) ?? rule),
    guards,
  );
}

/** `import x from './a.csv' with { type: 'text' }` asks for the file, which webpack gives by itself. */
export const respectImportAttributes = (rules: Rules): Rules =>
  withGuards(rules, [{ with: { type: /^(?:text|bytes|json)$/ } }]);
