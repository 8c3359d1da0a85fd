import { resolve } from 'node:path';
import type { Configuration, RuleSetRule } from 'webpack';
import type { Effects } from '../types';

export async function matchRules(
  config: Configuration,
  path: string,
  query: string,
  prepare: (rules: unknown[]) => RuleSetRule[],
): Promise<Effects> {
  const webpack = require('webpack') as typeof import('webpack');
  const compiler = webpack({ ...config, cache: false });
  compiler.options.module.rules = prepare(compiler.options.module.rules);
  const effects = compiler.createNormalModuleFactory().ruleSet.exec({
    resource: path,
    realResource: path,
    resourceQuery: query,
    resourceFragment: '',
    mimetype: '',
    scheme: '',
    dependency: 'esm',
    issuer: resolve(compiler.context, 'src/index.js'),
    issuerLayer: '',
    compiler: compiler.name,
    descriptionData: {},
  });
  await new Promise((done) => compiler.close(done));
  const values = <T>(type: string): T[] =>
    effects.filter((effect) => effect.type === type).map((effect) => effect.value as T);
  const loaders = ['use-post', 'use', 'use-pre'].flatMap((type) => values<{ loader: string }>(type)).reverse();
  return {
    compiler,
    layers: values('layer'),
    type: values<string>('type').at(-1),
    loaders: loaders.map(({ loader }) => loader),
  };
}
