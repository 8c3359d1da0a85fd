// The installed packages whose code a build ships. Two copies of one package are two packages.

import { join } from 'node:path';
import type { Chunk, Compilation, Module } from 'webpack';
import { shippedAssets } from '../../kit/compilation';
import { STYLESHEET } from '../../shared/file-types';
import { readPackage } from '../../shared/packages';
import { isFile, memo, relativePath, withoutQuery } from '../../shared/util';
import { moduleSizes, type ModuleSize } from './sizes';

export interface ShippedPackage {
  name: string;
  version: string;
  /** Its folder, from the root. */
  path: string;
  /** Bytes before minifying. */
  size: number;
}

const PACKAGE_FOLDER = /^(?:.*\/)?node_modules\/((?:@[^/]+\/)?[^/.][^/]*)(?=\/)/;

export const folderOf = (path: string): string | undefined => PACKAGE_FOLDER.exec(path)?.[0];

/** The packages that these files lie in, largest first. */
export function packagesOf(root: string, modules: ModuleSize[]): ShippedPackage[] {
  const packages = new Map<string, ShippedPackage>();
  for (const { name: file, size } of modules) {
    const [path, installedAs = ''] = PACKAGE_FOLDER.exec(file) ?? [];
    if (!path) continue;
    memo(packages, path, () => {
      const { name = installedAs, version = '0.0.0' } = isFile(join(root, path, 'package.json'))
        ? readPackage(join(root, path)).json
        : {};
      return { name, version, path, size: 0 };
    }).size += size;
  }
  return [...packages.values()].sort((a, b) => b.size - a.size || (a.path < b.path ? -1 : 1));
}

/** With those that ship only a font, an image, or what Sass or Less has read. */
export function shippedPackages(compilation: Compilation): ShippedPackage[] {
  const { context } = compilation.compiler;
  const chunks: Chunk[] = [...compilation.chunks];
  const sources = shippedAssets(compilation).flatMap(({ info }) =>
    info.sourceFilename ? withoutQuery(info.sourceFilename) : [],
  );
  // webpack does this by itself only once the assets are final.
  (compilation as Partial<Compilation>).summarizeDependencies?.();
  const read = [...compilation.fileDependencies]
    .filter((file) => STYLESHEET.test(file))
    .map((file) => relativePath(context, file));
  const others = [...sources, ...read].map((name) => ({ name, size: 0 }));
  return packagesOf(context, [
    ...moduleSizes(compilation, chunks, false),
    ...moduleSizes(compilation, chunks, true),
    ...others,
  ]);
}

/** For each package's folder, a shortest chain of imports from an entry into it. Call it before modules are joined. */
export function importChains({ entries, moduleGraph, compiler }: Compilation): Map<string, string[]> {
  const starts = [...entries.values()].flatMap(({ dependencies }) =>
    dependencies.flatMap((each) => moduleGraph.getModule(each) ?? []),
  );
  const importers = new Map<Module, Module | undefined>(starts.map((module) => [module, undefined]));
  const nameOf = (module: Module): string =>
    relativePath(compiler.context, module.nameForCondition() || compiler.context);
  const chains = new Map<string, string[]>();
  for (const module of importers.keys()) {
    const folder = folderOf(nameOf(module));
    if (folder && !chains.has(folder)) {
      const chain: string[] = [];
      for (let step: Module | undefined = module; step; step = importers.get(step)) chain.unshift(nameOf(step));
      chains.set(folder, [...new Set(chain.filter(Boolean))]);
    }
    for (const { resolvedModule: next } of moduleGraph.getOutgoingConnections(module))
      if (next && !importers.has(next)) importers.set(next, module);
  }
  return chains;
}
