import { resolve } from 'node:path';
import type { Configuration, RuleSetRule } from 'webpack';
import { loadPeer } from '../../shared/peers';
import { toArray } from '../../shared/util';
import { matching, pathRequest } from '../rule-matching';
import type { Effects } from '../types';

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
  const compiler = rspack({ ...(config as object), cache: false });
  const { options, context } = compiler;
  const request = {
    ...pathRequest(path),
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
    compiler: compiler as unknown as Effects['compiler'],
    layers: found.flatMap((rule) => (rule.layer && (rule.type || loadersOf(rule).length) ? rule.layer : [])),
    type: found.findLast(({ type }) => type)?.type,
    loaders: loaders.reverse(),
  };
}
