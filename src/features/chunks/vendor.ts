import { join } from 'node:path';
import type { Chunk, Module } from 'webpack';
import type { Project } from '../../kit/project';
import { STYLESHEET } from '../../shared/file-types';
import { readPackage, runtimeDependencies, type PackageJson } from '../../shared/packages';
import { isPlainObject } from '../../shared/schema';
import { digest, isFile, NODE_MODULES, packagePattern } from '../../shared/util';
import { packageFolderOf } from '../../shared/workspace';

function manifestOf(root: string, name: string): PackageJson {
  const folder = packageFolderOf(root, name);
  return folder && isFile(join(folder, 'package.json')) ? readPackage(folder).json : {};
}

const shipsEsModules = ({ type, module, exports = {} }: PackageJson): boolean =>
  type === 'module' || Boolean(module) || JSON.stringify(exports).includes('"import":');

/**
 * Modules are only joined within a chunk. So an app with one entry keeps the packages that ship ES modules: they come out
 * smaller there, and change with the app's imports anyway. A server that links the files by name keeps its one vendor file.
 */
function vendorPackages({ root, mode, entry, packageJson, enabled }: Project): RegExp {
  const several = typeof entry === 'function' || (isPlainObject(entry) && Object.keys(entry).length > 1);
  if (mode !== 'production' || several || !enabled('hashing') || enabled('manifest')) return NODE_MODULES;
  const names = [...runtimeDependencies(packageJson), ...Object.keys(packageJson.devDependencies ?? {})];
  const packages = names.map((name) => ({ ...manifestOf(root, name), name }));
  if (!packages.some(shipsEsModules)) return NODE_MODULES;
  // A loader's helper is not worth a file.
  const commonJs = packages.filter((each) => !shipsEsModules(each) && !each.name.endsWith('-loader'));
  return packagePattern(commonJs.flatMap(({ name, dependencies = {} }) => [name, ...Object.keys(dependencies)]));
}

/** A stylesheet's script half is empty, and belongs with the stylesheet. */
export const vendorScripts = (project: Project): RegExp =>
  new RegExp(`${vendorPackages(project).source}(?!.*${STYLESHEET.source})`, 'i');

/** One chunk per set of entries, so that no page loads another page's packages. */
export function vendorName(_module: Module, chunks: Chunk[]): string {
  const name = chunks
    .map((chunk) => chunk.name)
    .sort()
    .join('-')
    .replaceAll('/', '_');
  return name === 'main' ? 'vendor' : `vendor-${name.length > 40 ? digest(name, 8) : name}`;
}
