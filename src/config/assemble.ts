import type { Configuration } from 'webpack';
import { merge } from 'webpack-merge';
import type { Project } from '../kit/project';
import { markRules, type RuleOwner } from '../kit/rules';
import { fail, isPlainObject } from '../shared/schema';
import { noteRules } from './changed-rules';
import { markPlugins } from './hosted';
import { builtIns } from './registry';
import type { Settings } from './settings';

function checked(config: unknown, source: string): Configuration {
  if (!isPlainObject(config)) fail(`${source} must return a webpack configuration object, synchronously.`);
  return config;
}

/** What a fragment's own `config` gives. */
function ownConfig(name: string, { fragments }: Settings, project: Project): Configuration {
  const { definition } = fragments.states.get(name)!;
  if (!definition || !project.enabled(name)) return {};
  const made = checked(definition.config(fragments.optionsOf(name), project.context), `the "config" of "${name}"`);
  const owner: RuleOwner = { fragment: name, rank: builtIns.has(name) ? 'built-in' : 'defined' };
  return noteRules(project, name, markRules(markPlugins(made), owner));
}

/** Runs each fragment that is on, passes the result through its overrides, and returns the pieces in order. */
export function assemble(settings: Settings, project: Project): Configuration[] {
  return [...settings.fragments.states]
    .filter(([name, { dropped }]) => dropped || project.enabled(name))
    .map(([name, { overrides }]) =>
      overrides.reduce<Configuration>(
        (base, override) => {
          const next =
            typeof override === 'function' ? override(project.context, base) : merge(base, override as Configuration);
          return markRules(checked(next, `"fragments.${name}"`), { fragment: name, rank: 'override' });
        },
        ownConfig(name, settings, project),
      ),
    );
}
