import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Compiler, Configuration } from 'webpack';
import { memo } from '../../shared/util';
import type { CacheControl, Run } from '../types';
import { asCommon, beforeFirstBuild, own } from './compiler';

/** Only its own command is told here, since webpack would refuse this value before a plugin could say why. */
export function cache({ cli }: Run): Configuration {
  const careful = { timestamp: true, hash: true };
  return asCommon({
    ...(cli && { cache: { type: 'persistent' } }),
    // By default Rspack trusts a package's version, and so misses a patched file.
    snapshot: { managedPaths: [], module: { ...careful }, resolve: { ...careful } },
  });
}

/** Rspack cannot be told to rebuild one module of a cache that it reopens. So such a cache is not reopened. */
function distrustImpure(compiler: Compiler, isPure: (loader: string) => boolean, spoil: () => void): void {
  const verdicts = new Map<string, boolean>();
  const trusted = ({ path }: { path: string }): boolean =>
    path.startsWith('builtin:') || memo(verdicts, path, () => isPure(path));
  compiler.hooks.compilation.tap('PrefabCache', (compilation) => {
    compiler.webpack.NormalModule.getCompilationHooks(compilation).loader.tap('PrefabCache', (loader) => {
      if (!loader.loaders.every(trusted)) spoil();
    });
  });
}

export function cacheOf(compiler: Compiler, directory: string, maxAge: number): CacheControl | undefined {
  const { options } = own(compiler);
  const cache = (options.cache ??= {
    type: 'persistent',
    buildDependencies: [],
    storage: { type: 'filesystem' },
  } as never);
  if (!cache || cache.type !== 'persistent') return undefined;
  const { storage } = cache;
  storage.directory ??= directory;
  cache.maxAge ??= maxAge / 1000;
  return {
    directory: storage.directory,
    configFiles: cache.buildDependencies ?? [],
    place(name) {
      const folder = storage.location ?? join(storage.directory!, cache.name ?? `rspack-${name}`);
      storage.location = join(folder, 'rspack');
      return folder;
    },
    version: cache.version,
    maxAge: cache.maxAge * 1000,
    open(version, isPure, spoil) {
      cache.version = version;
      beforeFirstBuild(compiler, () => {
        // A hash is taken after the file was read, and under watch files are often saved in between.
        if (compiler.watchMode)
          Object.assign(options.snapshot, { module: { timestamp: true }, resolve: { timestamp: true } });
      });
      distrustImpure(compiler, isPure, () => spoil('a loader that may do more than return a result has run'));
    },
    takeTools: ({ buildDependencies }) => [...buildDependencies],
    makeReadOnly: () => void (cache.readonly = true),
    keepInMemory: () => void (options.cache = { type: 'memory' }),
    onClose: (listener) => compiler.hooks.shutdown.tap('PrefabCache', listener),
    isCache: (folder) => existsSync(join(folder, 'rspack')),
  };
}
