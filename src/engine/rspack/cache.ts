import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Compiler, Configuration } from 'webpack';
import { digest } from '../../shared/util';
import type { CacheControl, IsPure, Run } from '../types';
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

/** Rspack cannot be told to rebuild one module. So such a module depends on a file that each process writes anew. */
function rebuildImpure(compiler: Compiler, isPure: IsPure, stamp: string): void {
  compiler.hooks.compilation.tap('PrefabCache', (compilation) => {
    compiler.webpack.NormalModule.getCompilationHooks(compilation).loader.tap('PrefabCache', (loader) => {
      if (loader.loaders.every(({ path, options }) => isPure(path, options))) return;
      const { clearDependencies } = loader;
      // ts-loader calls this.
      loader.clearDependencies = () => (clearDependencies.call(loader), loader.addDependency(stamp));
      loader.addDependency(stamp);
    });
  });
}

function renew(stamp: string): void {
  writeFileSync(stamp, randomUUID());
  // A watcher would take a time so near its own start for an edit.
  const earlier = new Date(Date.now() - 60_000);
  utimesSync(stamp, earlier, earlier);
}

/** Rspack warns where it finds a cache of another version. So each has a folder, and the others go. */
function separateVersions({ storage, version = '' }: { storage: { location?: string }; version?: string }): void {
  const folder = storage.location!;
  storage.location = join(folder, version);
  for (const name of existsSync(folder) ? readdirSync(folder) : [])
    if (name !== version) rmSync(join(folder, name), { recursive: true, force: true });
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
    open(version, isPure) {
      const stamp = join(dirname(storage.location!), 'process.txt');
      cache.version = version;
      beforeFirstBuild(compiler, () => {
        // Plugins have written into the rules what they found on disk.
        cache.version += digest(
          JSON.stringify(options.module.rules, (key, value: unknown) => (key === 'options' ? undefined : value)),
          8,
        );
        if (options.cache === cache) separateVersions(cache);
        if (options.cache === cache) renew(stamp);
        // A hash is taken after the file was read, and under watch files are often saved in between.
        if (compiler.watchMode)
          Object.assign(options.snapshot, { module: { timestamp: true }, resolve: { timestamp: true } });
      });
      rebuildImpure(compiler, isPure, stamp);
    },
    takeTools: ({ buildDependencies }) => [...buildDependencies],
    // Without a new stamp, an impure loader's result would be taken as it is.
    makeReadOnly: () => void (options.cache = { type: 'memory' }),
    keepInMemory: () => void (options.cache = { type: 'memory' }),
    onClose: (listener) => compiler.hooks.shutdown.tap('PrefabCache', listener),
    isCache: (folder) => existsSync(join(folder, 'rspack')),
  };
}
