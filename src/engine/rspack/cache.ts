import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Compiler, Configuration } from 'webpack';
import { digest, memo } from '../../shared/util';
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

/** Rspack warns where it finds a cache of another version. So each has a folder, and the others go. */
function separateVersions({
  storage,
  version = '',
  readonly,
}: {
  storage: { location?: string };
  version?: string;
  readonly?: boolean;
}): void {
  const folder = storage.location!;
  storage.location = join(folder, version);
  for (const name of existsSync(folder) && !readonly ? readdirSync(folder) : [])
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
    open(version, isPure, spoil) {
      cache.version = version;
      beforeFirstBuild(compiler, () => {
        // Plugins have written into the rules what they found on disk.
        cache.version += digest(
          JSON.stringify(options.module.rules, (key, value: unknown) => (key === 'options' ? undefined : value)),
          8,
        );
        if (options.cache === cache) separateVersions(cache);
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
