// Sass and Less find most files by themselves, and only report those that they read. A cached or watched build must also
// know where they looked in vain, since a file that appears there is found first.

import { basename, dirname, extname, join, relative, resolve } from 'node:path';
import type { Compilation, LoaderContext } from 'webpack';
import { compilationOf } from '../../engine/loader';
import { isFile, isInside, memo, NODE_MODULES } from '../../shared/util';

type Loader = LoaderContext<unknown>;

const answers = new WeakMap<Compilation, Map<string, boolean>>();

/** Whether a file is there. If not, the module is built again once it is. */
export function lookFor(loader: Loader, file: string): boolean {
  const found = memo(
    memo(answers, compilationOf(loader), () => new Map<string, boolean>()),
    file,
    () => isFile(file),
  );
  if (!found) loader.addMissingDependency(file);
  return found;
}

const SASS_ENDINGS = ['.import.scss', '.import.sass', '.scss', '.sass', '.css'];
const SASS_NAME = /^_?(.*?)(?:\.import)?\.(?:s[ac]ss|css)$/;

const sassSpellings = (path: string): string[] =>
  ['_', ''].flatMap((mark) => SASS_ENDINGS.map((ending) => join(dirname(path), mark + basename(path) + ending)));

/** Looks for the files that Sass would take, or stumble over, in place of each one that it has just read. */
export function lookBesideSassFiles(loader: Loader, loadPaths: string[]): void {
  for (const file of loader.getDependencies()) {
    const name = file === loader.resourcePath ? undefined : SASS_NAME.exec(basename(file))?.[1];
    if (!name) continue;
    const requests = [join(dirname(file), name), ...(name === 'index' ? [dirname(file)] : [])];
    const fromEarlierPaths = loadPaths.flatMap((found, index) =>
      requests
        .filter((path) => isInside(found, path))
        .flatMap((path) => loadPaths.slice(0, index).map((earlier) => join(earlier, relative(found, path))))
        .flatMap((path) => [path, join(path, 'index')]),
    );
    const own = [...requests, ...fromEarlierPaths].filter((path) => !NODE_MODULES.test(path));
    for (const candidate of own.flatMap(sassSpellings)) lookFor(loader, candidate);
  }
}

/** A plugin for Less. Its file manager is asked first about each file, notes where Less will look, and declines. */
export function noteLessLookups(loader: Loader, paths: string[]): object {
  const supports = (request: string, folder: string): false => {
    const name = extname(request) ? request : `${request}.less`;
    [folder, ...paths, '.'].some((base) => lookFor(loader, resolve(base, name)));
    return false;
  };
  return {
    install: (_less: unknown, plugins: { addFileManager(manager: object): void }) =>
      plugins.addFileManager({ supports, supportsSync: supports }),
  };
}
