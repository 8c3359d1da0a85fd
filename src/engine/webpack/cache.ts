import { join } from 'node:path';
import type { Compiler, Configuration } from 'webpack';
import { isFile } from '../../shared/util';
import { STAGES } from '../stages';
import type { CacheControl } from '../types';

export function cache(directory: string, maxAge: number): Configuration {
  // A hash is consulted when a time differs, so a fresh checkout can use a restored cache.
  const careful = { timestamp: true, hash: true };
  return {
    cache: { type: 'filesystem', cacheDirectory: directory, maxAge },
    // By default webpack trusts a package's version, and so misses a patched file.
    snapshot: { managedPaths: [], module: { ...careful }, resolve: { ...careful } },
  };
}

export function cacheOf(compiler: Compiler): CacheControl | undefined {
  const { options } = compiler;
  const { cache } = options;
  if (!cache || cache.type !== 'filesystem') return undefined;
  return {
    directory: cache.cacheDirectory!,
    configFiles: Object.values(cache.buildDependencies ?? {})
      .flat()
      .map((item) => (typeof item === 'string' ? item : item.dependency)),
    place: (name) => cache.cacheLocation ?? join(cache.cacheDirectory!, (cache.name ??= name)),
    version: cache.version,
    maxAge: cache.maxAge ?? Infinity,
    setVersion: (version) => void (cache.version = version),
    makeReadOnly: () => void (cache.readonly = true),
    keepInMemory: () => void (options.cache = { type: 'memory' }),
    onClose: (listener) =>
      compiler.cache.hooks.shutdown.tap({ name: 'PrefabCache', stage: STAGES.cacheShutdown.unlock }, listener),
    isCache: (folder) => isFile(join(folder, 'index.pack')),
  };
}

/** Without a cache, a single build never looks at a file's time again, so webpack need not note it. */
export class SkipSnapshotsPlugin {
  readonly reportsOnly = true;

  apply({ options }: Compiler): void {
    const uncached = options.cache === false || (!options.cache && options.mode === 'production');
    if (uncached && !options.watch) options.snapshot.immutablePaths ??= [/./];
  }
}
