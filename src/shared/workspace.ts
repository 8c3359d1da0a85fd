import { existsSync, readdirSync, statSync, type Dirent } from 'node:fs';
import { join, sep } from 'node:path';
import { readPackage, runtimeDependencies, type PackageJson } from './packages';
import { ancestors, isFile, NODE_MODULES, realPath } from './util';
export interface LinkedPackage {
  name: string;
  folder: string;
  json: PackageJson;
}

const isWorkspaceRoot = (folder: string): boolean =>
  ['pnpm-workspace.yaml', 'lerna.json'].some((name) => isFile(join(folder, name))) ||
  (isFile(join(folder, 'package.json')) && Boolean(readPackage(folder).json.workspaces));

export const workspaceOf = (packageFolder: string): string =>
  ancestors(packageFolder).find(isWorkspaceRoot) ?? packageFolder;

/** The real folder of the package that an import in `from` would get. */
export function packageFolderOf(from: string, name: string): string | undefined {
  const found = ancestors(from)
    .map((folder) => join(folder, 'node_modules', name))
    .find(existsSync);
  return found && realPath(found);
}

/** The dependencies that lie outside any node_modules, as after `npm link` or in a workspace, and theirs. */
export function findLinkedPackages(folder: string, json: PackageJson): LinkedPackage[] {
  const found = new Map<string, LinkedPackage>();
  const visit = (from: string, names: string[]): void => {
    for (const name of names) {
      const real = packageFolderOf(from, name);
      if (!real || real === folder || found.has(real) || NODE_MODULES.test(real) || !isFile(join(real, 'package.json')))
        continue;
      const linked = { name, folder: real, json: readPackage(real).json };
      found.set(real, linked);
      visit(real, Object.keys(linked.json.dependencies ?? {}));
    }
  };
  visit(folder, [...runtimeDependencies(json), ...Object.keys(json.devDependencies ?? {})]);
  return [...found.values()];
}

/** Everything under a folder but packages and hidden folders. Links are not followed. */
export function listTree(folder: string): Dirent[] {
  const entries = statSync(folder, { throwIfNoEntry: false })?.isDirectory()
    ? readdirSync(folder, { withFileTypes: true })
    : [];
  // The loop goes on to what it adds.
  for (const entry of entries) {
    if (!entry.isDirectory() || entry.name === 'node_modules' || entry.name.startsWith('.')) continue;
    for (const inner of readdirSync(entry.parentPath + sep + entry.name, { withFileTypes: true })) entries.push(inner);
  }
  return entries;
}
