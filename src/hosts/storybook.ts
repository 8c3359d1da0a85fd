import type { Configuration, RuleSetRule } from 'webpack';
import { isRule } from '../kit/rules';
import { toArray } from '../shared/util';
import { configFolder, loadHosted } from './hosted-config';

/** Storybook has rules of its own for these, which would win over the project's as if they had been merged in. */
const TAKEN_OVER = ['a.css', 'a.svg', 'a.png', 'a.woff2', 'a.mp4', 'a.md'];

const isTakenOver = ({ test, resourceQuery }: RuleSetRule): boolean =>
  (test instanceof RegExp && TAKEN_OVER.some((name) => test.test(name))) ||
  (resourceQuery instanceof RegExp && resourceQuery.test('?raw'));

/** Has Storybook's webpack builder read stories and sources as the project's config does. */
export async function webpackFinal<Config extends object>(
  given: Config,
  { configType, configDir }: { configType?: string; configDir: string },
): Promise<Config> {
  const theirs = given as Configuration;
  const mode = configType === 'PRODUCTION' ? 'production' : 'development';
  const { config } = await loadHosted(configFolder(configDir), { host: 'storybook', bundler: 'webpack', mode });
  const { merge } = require('webpack-merge') as typeof import('webpack-merge');
  const rules = toArray(theirs.module?.rules).filter((rule) => !isRule(rule) || !isTakenOver(rule));
  const { module, resolve, resolveLoader, experiments, plugins, output } = config;
  return merge<Configuration>(
    { ...theirs, module: { ...theirs.module, rules }, plugins: [], resolve: { ...theirs.resolve, extensions: [] } },
    { mode, module, resolve, resolveLoader, experiments, plugins },
    { output: { assetModuleFilename: output?.assetModuleFilename }, plugins: theirs.plugins },
  ) as Config;
}
