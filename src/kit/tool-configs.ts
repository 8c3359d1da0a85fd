import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { sourceError } from '../shared/errors';
import { installCommand, readPackage } from '../shared/packages';
import { ancestors, isFile, isInside } from '../shared/util';
import type { Layout } from './project';

/** The config files of one tool, by name, and its key in package.json. */
export interface ToolConfigs {
  tool: string;
  names: string[];
  key: 'babel' | 'postcss';
}

/** The tool's configs in one folder, in the order in which it looks. */
export function configsIn(folder: string, { names, key }: ToolConfigs): string[] {
  const inPackage = isFile(join(folder, 'package.json')) && readPackage(folder).json[key] !== undefined;
  return [...(inPackage ? ['package.json'] : []), ...names].map((name) => join(folder, name)).filter(isFile);
}

/** From a folder up to the workspace's root, nearest first. From outside the workspace, up to a package's root. */
export function configsAbove(folder: string, workspaceFolder: string, configs: ToolConfigs): string[] {
  const top = isInside(workspaceFolder, folder) ? workspaceFolder : readPackage(folder).folder;
  return ancestors(folder)
    .filter((each) => isInside(top, each))
    .flatMap((each) => configsIn(each, configs));
}

/** Whether any file of the project may have a config, without loading the tool to ask it. */
export function hasConfig(
  { root, workspaceFolder, sourceTree, linkedPackages }: Layout,
  configs: ToolConfigs,
): boolean {
  const firstParts = new Set(['package.json', ...configs.names.map((name) => name.split('/')[0])]);
  const below = sourceTree().flatMap(({ name, parentPath }) => (firstParts.has(name) ? parentPath : []));
  const linked = configs.key === 'postcss' ? linkedPackages().map(({ folder }) => folder) : [];
  return (
    configsAbove(root, workspaceFolder, configs).length > 0 ||
    [...below, ...linked].some((folder) => configsIn(folder, configs).length)
  );
}

const MISSING_PACKAGE = /Cannot find (?:module|package) ['"]((?:@[^/'"]+\/)?[^./'"][^/'"]*)/;

/** The one error for a config that names a package which is not there, as one left over from an earlier build does. */
export function leftoverError(
  root: string,
  error: unknown,
  files: string[],
  { tool, key }: ToolConfigs,
): Error | undefined {
  const name = MISSING_PACKAGE.exec(String((error as Error | undefined)?.message))?.[1];
  if (!name || !files.length) return undefined;
  const short = name.replace(/^.*(?:preset|plugin)-/, '');
  const file = files.find((each) => readFileSync(each, 'utf8').includes(short)) ?? files[0]!;
  const config = basename(file) === 'package.json' ? `its "${key}" key` : 'this file';
  return sourceError(
    root,
    file,
    `this ${tool} config needs "${name}", which is not installed. If the config is left over from an earlier build, delete ${config}: the preset works without it. Otherwise: ${installCommand(root, [name], true)}`,
  );
}
