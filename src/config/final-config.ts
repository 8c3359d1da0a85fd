import type { Compiler, Configuration } from 'webpack';
import { assertBundler, bundlerOf } from '../engine/right-bundler';
import type { Engine } from '../engine/types';
import { addError, engines, logger, styleRulesTouched } from '../kit/compilation';
import type { Project } from '../kit/project';
import { fail } from '../shared/schema';
import { toArray } from '../shared/util';
import { styleRulesChanged } from './changed-rules';
import { respellPaths } from './entries';
import { modeConflict } from './env';
import { rankRules, respectImportAttributes } from './rule-precedence';
import type { Settings } from './settings';

export interface Summary {
  env: { name: string; mode: string; reason: string; extends: string[] };
  kind: string;
  fragments: Record<string, { enabled: boolean; changed: boolean }>;
  /** The layers that set each option. */
  options: Record<string, string[]>;
  warnings: string[];
}

/** Nothing for a config that does not come from `createConfig`. */
export const prefabPluginOf = (config: Configuration | undefined): PrefabPlugin | undefined =>
  toArray<unknown>(config?.plugins).find((plugin): plugin is PrefabPlugin => 'prefabSummary' in Object(plugin));

/** The first plugin: it sees the final config, before any other plugin has added to it. */
export class PrefabPlugin {
  readonly reportsOnly = true;
  /** These three are for the tools that load a config. */
  readonly prefabSummary: Summary;
  readonly prefabEngine: Engine;
  readonly prefabProject: () => Project;
  readonly #env: Settings['env'];

  constructor({ env, kind, fragments, origins }: Settings, project: Project) {
    const states = [...fragments.states].map(([name, { changedByUser = false }]) => [
      name,
      { enabled: project.enabled(name), changed: changedByUser },
    ]);
    this.#env = env;
    this.prefabEngine = project.engine;
    this.prefabProject = () => project;
    this.prefabSummary = {
      env: { name: env.name, mode: env.mode, reason: env.reason, extends: env.chain.slice(0, -1) },
      kind,
      fragments: Object.fromEntries(states),
      options: Object.fromEntries([...origins].sort(([a], [b]) => (a < b ? -1 : 1))),
      warnings: fragments.warnings,
    };
  }

  apply(compiler: Compiler): void {
    const { options } = compiler;
    assertBundler(this.prefabEngine.name, bundlerOf(compiler));
    if (options.plugins.filter((plugin) => plugin && 'prefabSummary' in plugin).length > 1)
      fail(
        'two of its results were merged, which would process each file twice. Give one call both sets of options, as in createConfig(base, more), or merge plain webpack on top.',
      );
    if (options.mode !== this.#env.mode) fail(modeConflict(`mode "${options.mode}"`, this.#env));
    logger(compiler).debug(`The env is "${this.#env.name}", chosen by ${this.#env.reason}.`);
    respellPaths(options);
    compiler.context = options.context!;
    engines.set(compiler, this.prefabEngine);
    styleRulesTouched.set(compiler, styleRulesChanged(this.prefabProject(), options.module.rules));
    compiler.hooks.thisCompilation.tap('Prefab', (compilation) => {
      for (const warning of this.prefabSummary.warnings) addError(compilation, warning, 'warnings');
    });
    // Only as an object can it be merged with the aliases of a rule.
    const { alias } = options.resolve;
    if (Array.isArray(alias))
      options.resolve.alias = Object.fromEntries(
        alias.map((each) => [each.name + (each.onlyModule ? '$' : ''), each.alias]),
      );
    options.module.rules = rankRules(options.module.rules);
    // vue-loader's plugin re-reads every rule, and does not know the `with` condition.
    compiler.hooks.afterPlugins.tap('Prefab', () => {
      options.module.rules = respectImportAttributes(options.module.rules);
    });
  }
}
