import type { RuleSetCondition, RuleSetRule, WebpackOptionsNormalized } from 'webpack';
import { BUILT_IN_QUERY, claimsFiles, flag, isGroup, isRule, ownerOf } from '../kit/rules';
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

/** Keeps a user's rule away from `url()`, `new URL()` and the built-in queries, unless it asks for them. */
function narrow(rule: RuleSetRule, { dependency, resourceQuery }: Conditions): RuleSetRule {
  // `resourceQuery: { not: /url/ }` picks no query; it only leaves one out.
  const picksQuery = resourceQuery !== undefined && !(isPlainObject(resourceQuery) && 'not' in resourceQuery);
  return {
    ...rule,
    ...(usesStyleChain(rule) && { sideEffects: rule.sideEffects ?? true }),
    ...(dependency === undefined && !picksQuery && { dependency: { not: 'url' } }),
    ...(resourceQuery === undefined && { resourceQuery: { not: usesStyleChain(rule) ? flag('raw') : BUILT_IN_QUERY } }),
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

/**
 * Puts a loader-less copy of each user rule's conditions at the head of the built-in `oneOf`. A file that the user's
 * rule takes stops there, so no built-in loader sees it. The user's own objects are not changed.
 */
export function letUserRulesWin(rules: Rules): Rules {
  const guards: RuleSetRule[] = [];
  const narrowed = rules.map((rule) => (isRule(rule) && !ownerOf(rule)?.builtIn ? visit(rule, {}, guards) : rule));
  return withGuards(narrowed, guards);
}

/** `import x from './a.csv' with { type: 'text' }` asks for the file, which webpack gives by itself. */
export const respectImportAttributes = (rules: Rules): Rules =>
  withGuards(rules, [{ with: { type: /^(?:text|bytes|json)$/ } }]);
