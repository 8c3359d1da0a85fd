import type { Compiler, Configuration, RuleSetRule } from 'webpack';
import { isRule, markRules, ownedBy } from '../kit/rules';
import { toArray } from '../shared/util';
import { configFolder, loadHosted } from './hosted-config';

/** Storybook has rules of its own for these, which would win over the project's as if they had been merged in. */
const TAKEN_OVER = ['a.css', 'a.svg', 'a.png', 'a.woff2', 'a.mp4', 'a.md'];

const isTakenOver = ({ test, resourceQuery }: RuleSetRule): boolean =>
  (test instanceof RegExp && TAKEN_OVER.some((name) => test.test(name))) ||
  (resourceQuery instanceof RegExp && resourceQuery.test('?raw'));

const SCRIPTS = ['a.js', 'a.mjs', 'a.tsx', 'a.stories.js', 'a.stories.tsx', 'preview.js', 'preview.ts'];

const isForScripts = (rule: RuleSetRule): boolean =>
  SCRIPTS.some((name) => toArray<unknown>(rule.test).some((test) => test instanceof RegExp && test.test(name)));

/** Its rules for scripts compile none, so they add to ours. This is a plugin because one is added after every addon has run. */
function keepBesideOurs({ options: { module } }: Compiler): void {
  module.rules = module.rules.map((rule) =>
    isRule(rule) && isForScripts(rule) ? ownedBy({ fragment: 'storybook', rank: 'built-in' }, rule) : rule,
  );
}

/** Has Storybook's webpack builder read stories and sources as the project's config does. */
export async function webpackFinal<Config extends object>(
  given: Config,
  { configType, configDir }: { configType?: string; configDir: string },
): Promise<Config> {
  const theirs = given as Configuration;
  const mode = configType === 'PRODUCTION' ? 'production' : 'development';
  const { config } = await loadHosted(configFolder(configDir), { host: 'storybook', mode });
  const { merge } = require('webpack-merge') as typeof import('webpack-merge');
  const rules = toArray(theirs.module?.rules)
    .filter(isRule)
    .filter((rule) => !isTakenOver(rule));
  const { module, resolve, resolveLoader, experiments, plugins, output } = markRules(config, {
    fragment: '',
    rank: 'merged',
  });
  return merge<Configuration>(
    {
      ...theirs,
      module: { ...theirs.module, rules },
      plugins: [{ apply: keepBesideOurs }],
      resolve: { ...theirs.resolve, extensions: [] },
    },
    { mode, module, resolve, resolveLoader, experiments, plugins },
    { output: { assetModuleFilename: output?.assetModuleFilename }, plugins: theirs.plugins },
  ) as Config;
}
