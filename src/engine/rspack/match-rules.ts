import { resolve } from 'node:path';
import type { Configuration, RuleSetRule } from 'webpack';
import { loadPeer } from '../../shared/peers';
import { toArray } from '../../shared/util';
import type { Effects } from '../types';

/** As Rspack documents a condition. It has no matcher that JavaScript can call. */
function holds(condition: unknown, value: string): boolean {
  if (typeof condition === 'string') return value.startsWith(condition);
  if (typeof condition === 'function') return Boolean(condition(value));
  if (condition instanceof RegExp) return value.search(condition) >= 0;
  if (Array.isArray(condition)) return condition.some((each) => holds(each, value));
  const { and = [], or, not } = condition as { and?: unknown[]; or?: unknown[]; not?: unknown };
  return and.every((each) => holds(each, value)) && (!or || holds(or, value)) && !(not && holds(not, value));
}

function matching(rule: RuleSetRule, request: Record<string, string>): RuleSetRule[] {
  const given = rule as Record<string, unknown>;
  const fits = Object.entries(request).every(
    ([key, value]) => !given[key] || holds(given[key], value) !== (key === 'exclude'),
  );
  if (!fits || rule.with || rule.descriptionData) return [];
  const inner = (rules: unknown[] = []): RuleSetRule[][] => rules.map((each) => (each ? matching(each, request) : []));
  return [rule, ...inner(rule.rules).flat(), ...(inner(rule.oneOf).find((found) => found.length) ?? [])];
}

/** One with a filter does not run on the usual file. */
const loadersOf = (rule: RuleSetRule): string[] =>
  toArray<unknown>(rule.use ?? rule.loader).flatMap((item) => {
    const { loader = item, codeFilter } = Object(item) as { loader?: unknown; codeFilter?: unknown };
    return typeof loader === 'string' && !codeFilter ? loader : [];
  });

export async function matchRules(
  config: Configuration,
  path: string,
  query: string,
  prepare: (rules: unknown[]) => RuleSetRule[],
): Promise<Effects> {
  const { rspack } = loadPeer<typeof import('@rspack/core')>(config.context!, 'inspect', '@rspack/core');
  const { options, context } = rspack({ ...(config as object), cache: false });
  const request = {
    ...Object.fromEntries(['test', 'include', 'exclude', 'resource'].map((key) => [key, path])),
    ...Object.fromEntries(['resourceFragment', 'mimetype', 'scheme', 'issuerLayer'].map((key) => [key, ''])),
    resourceQuery: query,
    dependency: 'esm',
    issuer: resolve(context, 'src/index.js'),
  };
  const found = matching(
    { rules: [...(options.module.defaultRules as RuleSetRule[]), ...prepare(options.module.rules)] },
    request,
  );
  const loaders = ['post', undefined, 'pre']
    .flatMap((stage) => found.filter(({ enforce }) => enforce === stage))
    .flatMap(loadersOf);
  return {
    layers: found.flatMap((rule) => (rule.layer && (rule.type || loadersOf(rule).length) ? rule.layer : [])),
    type: found.findLast(({ type }) => type)?.type,
    loaders: loaders.reverse(),
  };
}
