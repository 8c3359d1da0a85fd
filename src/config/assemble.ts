import type { Configuration } from 'webpack';
import { merge } from 'webpack-merge';
import type { Project } from '../kit/project';
import { markRules } from '../kit/rules';
import { fail, isPlainObject } from '../shared/schema';
import { markPlugins } from './hosted';
import type { Settings } from './layers';
import { builtIns } from './registry';

/** Runs each fragment that is on, applies the user's override to it, and returns the pieces in order. */
export function assemble(settings: Settings, project: Project): Configuration[] {
  return settings
    .names()
    .filter(project.context.enabled)
    .map((name) => {
      const own = builtIns.get(name)?.config(settings.fragmentOptions(name), project) ?? {};
      const base = markRules(markPlugins(own), { fragment: name, builtIn: true });
      const override = settings.overrides.get(name);
      if (!override) return base;

      const config = typeof override === 'function' ? override(project.context, base) : merge(base, override);
      if (!isPlainObject(config))
        fail(`"fragments.${name}" must return a webpack configuration object, synchronously.`);
      return markRules(config, { fragment: name, builtIn: false });
    });
}
