import type { Configuration, RuleSetRule } from 'webpack';
import { isRule, ownedBy } from '../kit/rules';
import { toArray } from '../shared/util';
import { configFolder, loadHosted } from './hosted-config';

/** Storybook has rules of its own for these, which would win over the project's as if they had been merged in. */
const TAKEN_OVER = ['a.css', 'a.svg', 'a.png', 'a.woff2', 'a.mp4', 'a.md'];

const isTakenOver = ({ test, resourceQuery }: RuleSetRule): boolean =>
  (test instanceof RegExp && TAKEN_OVER.some((name) => test.test(name))) ||
  (resourceQuery instanceof RegExp && resourceQuery.test('?raw'));

/** Its rules for scripts compile none. They add to ours. */
const SCRIPTS = ['a.js', 'a.mjs', 'a.tsx', 'a.stories.js', 'a.stories.tsx', 'preview.js', 'preview.ts'];

const besideOurs = (rule: RuleSetRule): RuleSetRule =>
  SCRIPTS.some((name) => toArray<unknown>(rule.test).some((test) => test instanceof RegExp && test.test(name)))
    ? ownedBy({ fragment: 'storybook', rank: 'built-in' }, rule)
    : rule;

/** Has Storybook's webpack builder read stories and sources as the project's config does. */
export async function webpackFinal<Config extends object>(
  given: Config,
  { configType, configDir }: { configType?: string; configDir: string },
): Promise<Config> {
  const theirs = given as Configuration;
  const mode = configType === 'PRODUCTION' ? 'production' : 'development';
  const { config } = await loadHosted(configFolder(configDir), { host: 'storybook', bundler: 'webpack', mode });
  const { merge } = require('webpack-merge') as typeof import('webpack-merge');
  const rules = toArray(theirs.module?.rules)
    .filter(isRule)
    .filter((rule) => !isTakenOver(rule))
    .map(besideOurs);
  const { module, resolve, resolveLoader, experiments, plugins, output } = config;
  return merge<Configuration>(
    { ...theirs, module: { ...theirs.module, rules }, plugins: [], resolve: { ...theirs.resolve, extensions: [] } },
    { mode, module, resolve, resolveLoader, experiments, plugins },
    { output: { assetModuleFilename: output?.assetModuleFilename }, plugins: theirs.plugins },
  ) as Config;
}
