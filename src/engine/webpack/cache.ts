import { join } from 'node:path';
import type { Compiler, Configuration, Module } from 'webpack';
import { isFile } from '../../shared/util';
import { STAGES } from '../stages';
import type { CacheControl, IsPure } from '../types';

/** The cache's other settings wait for `cacheOf`, since they would be invalid beside a merged `type: 'memory'`. */
export function cache(): Configuration {
  // A hash is consulted when a time differs, so a fresh checkout can use a restored cache.
  const careful = { timestamp: true, hash: true };
  return {
    cache: { type: 'filesystem' },
    // By default webpack trusts a package's version, and so misses a patched file.
    snapshot: { managedPaths: [], module: { ...careful }, resolve: { ...careful } },
  };
}

function rebuildImpure(compiler: Compiler, isPure: IsPure): void {
  const built = new WeakSet<Module>();
  compiler.hooks.compilation.tap('PrefabCache', (compilation) => {
    compilation.hooks.buildModule.tap('PrefabCache', (module) => void built.add(module));
    compiler.webpack.NormalModule.getCompilationHooks(compilation).needBuild.tap('PrefabCache', (module) => {
      const pure = module.loaders.every(({ loader, options }) => isPure(loader, options));
      return (!pure && !built.has(module)) || (undefined as never);
    });
  });
}

export function cacheOf(compiler: Compiler, directory: string, maxAge: number): CacheControl | undefined {
  const { options } = compiler;
  const { cache } = options;
  if (!cache || cache.type !== 'filesystem') return undefined;
  cache.cacheDirectory ??= directory;
  cache.maxAge ??= maxAge;
  const { defaultConfig = [], ...others } = cache.buildDependencies ?? {};
  const [configFiles = [], listed = []] = [defaultConfig, Object.values(others).flat()].map((items) =>
    items.map((item) => (typeof item === 'string' ? item : item.dependency)),
  );
  return {
    directory: cache.cacheDirectory,
    configFiles: [...configFiles, ...listed],
    place: (name) => cache.cacheLocation ?? join(cache.cacheDirectory!, (cache.name ??= name)),
    version: cache.version,
    maxAge: cache.maxAge,
    open(version, isPure) {
      cache.version = version;
      // A hash is taken after the file was read, and under watch files are often saved in between.
      compiler.hooks.watchRun.tap('PrefabCache', () => {
        Object.assign(options.snapshot, { module: { timestamp: true }, resolve: { timestamp: true } });
      });
      rebuildImpure(compiler, isPure);
    },
    takeTools({ buildDependencies }) {
      // webpack would resolve and hash all that these require, which takes seconds. What the user lists stays with it.
      const taken = [...buildDependencies].filter((path) => !listed.includes(path));
      for (const path of taken) buildDependencies.delete(path);
      return taken;
    },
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
