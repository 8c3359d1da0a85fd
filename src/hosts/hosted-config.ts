import type { Configuration } from 'webpack';
import { prefabPluginOf } from '../config/final-config';
import { pluginsForSources } from '../config/hosted';
import { findConfig, loadConfigs } from '../config/load-config';
import { withCommandLine, type CommandLine } from '../kit/command-line';
import { isForNode, type Project } from '../kit/project';
import { plainError } from '../shared/errors';
import { ancestors } from '../shared/util';

export interface Hosted {
  file: string;
  config: Configuration;
  project: Project;
}

/** The nearest folder that has a config. */
export const configFolder = (start: string): string => ancestors(start).find(findConfig) ?? start;

/** Of several configs, this gives the first that is not for a server. */
export async function loadHosted(folder: string, commandLine: Partial<CommandLine>): Promise<Hosted> {
  const file = findConfig(folder);
  if (!file) throw plainError(`webpack-prefab found no webpack.config.* or rspack.config.* in ${folder}, or above it.`);
  const configs = await withCommandLine(commandLine, () => loadConfigs({ config: file, mode: commandLine.mode }));
  const ours = configs.flatMap((config) => {
    const project = prefabPluginOf(config)?.prefabProject();
    return project ? { file, project, config: { ...config, plugins: pluginsForSources(config) } } : [];
  });
  if (!ours[0]) throw plainError(`${file} does not use createConfig(). Run "npx webpack-prefab init" to move it over.`);
  return ours.find(({ project }) => !isForNode(project.kind)) ?? ours[0];
}
