import type { Compiler, Configuration } from 'webpack';
import { modeConflict } from '../options/env';
import type { Settings } from '../options/layers';
import { fail } from '../options/schema';
import type { Project } from '../project/project';
import { letUserRulesWin, respectImportAttributes } from './rule-precedence';

export interface Summary {
  env: { name: string; mode: string; reason: string; extends: string[] };
  kind: string;
  fragments: Record<string, { enabled: boolean; changed: boolean }>;
}

const builtInPlugins = new WeakSet<object>();
const pluginsOf = ({ plugins = [], optimization }: Pick<Configuration, 'plugins' | 'optimization'>): object[] =>
  [...plugins, ...(optimization?.minimizer ?? [])].flatMap((plugin) => (plugin && plugin !== '...' ? plugin : []));

export function markPlugins(config: Configuration): Configuration {
  for (const plugin of pluginsOf(config)) builtInPlugins.add(plugin);
  return config;
}

/** The first plugin: it sees the final config, before any other plugin has added to it. */
export class PrefabPlugin {
  /** For `inspect`. */
  readonly prefabSummary: Summary;
  readonly #env: Settings['env'];

  constructor({ env, kind, names, overrides, configuredByUser }: Settings, project: Project) {
    const state = (name: string): Summary['fragments'][string] => ({
      enabled: project.enabled(name),
      changed: overrides.has(name) || configuredByUser.has(name),
    });
    this.#env = env;
    this.prefabSummary = {
      env: { name: env.name, mode: env.mode, reason: env.reason, extends: env.chain.slice(0, -1) },
      kind,
      fragments: Object.fromEntries(names().map((name) => [name, state(name)])),
    };
  }

  apply(compiler: Compiler): void {
    const { options } = compiler;
    if (options.mode !== this.#env.mode) fail(modeConflict(`mode "${options.mode}"`, this.#env));
    // Compiling the schemas of loaders and plugins takes 150 ms, and only a user's own can have wrong options.
    const allOurs =
      options.module.rules.length === 1 &&
      pluginsOf(options as Configuration).every(
        (plugin) => builtInPlugins.has(plugin) || plugin.constructor.name === 'CLIPlugin',
      );
    if (allOurs) options.validate ??= false;
    options.module.rules = letUserRulesWin(options.module.rules);
    // vue-loader's plugin re-reads every rule, and does not know the `with` condition.
    compiler.hooks.afterPlugins.tap('Prefab', () => {
      options.module.rules = respectImportAttributes(options.module.rules);
    });
  }
}
