import type { Configuration } from 'webpack';
import { merge } from 'webpack-merge';
import { groupRules } from '../kit/rules';
import { assemble } from './assemble';
import { baseConfig } from './base';
import { resolveOptions } from './layers';
import type { Options } from './options';
import { createProject } from './resolve-project';

/**
 * Builds a webpack configuration from layers of options, of which later ones win.
 * With no arguments it builds `./src` into `dist/`.
 */
export function createConfig(...layers: Options[]): Configuration {
  const settings = resolveOptions(layers);
  const project = createProject(settings);
  const fragments = assemble(settings, project);
  return groupRules(merge(baseConfig(settings, project), ...fragments));
}
