import type { RuleSetRule } from 'webpack';

/** As both bundlers document a condition. Rspack has no matcher that JavaScript can call. */
function holds(condition: unknown, value: string): boolean {
  if (typeof condition === 'string') return value.startsWith(condition);
  if (typeof condition === 'function') return Boolean(condition(value));
  if (condition instanceof RegExp) return value.search(condition) >= 0;
  if (Array.isArray(condition)) return condition.some((each) => holds(each, value));
  const { and = [], or, not } = condition as { and?: unknown[]; or?: unknown[]; not?: unknown };
  return and.every((each) => holds(each, value)) && (!or || holds(or, value)) && !(not && holds(not, value));
}

/** The rules, nested ones too, that a request meets. A condition on something that it does not name holds. */
export function matching(rule: RuleSetRule, request: Record<string, string>): RuleSetRule[] {
  const given = rule as Record<string, unknown>;
  const fits = Object.entries(request).every(
    ([key, value]) => !given[key] || holds(given[key], value) !== (key === 'exclude'),
  );
  if (!fits || rule.with || rule.descriptionData) return [];
  const inner = (rules: unknown[] = []): RuleSetRule[][] => rules.map((each) => (each ? matching(each, request) : []));
  return [rule, ...inner(rule.rules).flat(), ...(inner(rule.oneOf).find((found) => found.length) ?? [])];
}

export const pathRequest = (path: string): Record<string, string> =>
  Object.fromEntries(['test', 'include', 'exclude', 'resource'].map((key) => [key, path]));
