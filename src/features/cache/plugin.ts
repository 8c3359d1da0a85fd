import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Compiler, FileCacheOptions } from 'webpack';
import { siblingsOf } from '../../kit/siblings';
import { digest, isFile, NODE_MODULES } from '../../shared/util';
import { fingerprint } from './fingerprint';

const { version } = require('../../../../package.json') as { version: string };
const OWN_FOLDER = /^[\w-]+-[\da-f]{8}$/;
const locks = new Set<string>();

/** Names the cache and ties it to the final config, which only exists once everything is merged. */
export class CachePlugin {
  constructor(
    private readonly name: string,
    private readonly inputs: unknown,
  ) {}

  apply(compiler: Compiler): void {
    const { options } = compiler;
    const { cache } = options;
    if (!cache || cache.type !== 'filesystem') return;
    const index = siblingsOf(compiler).findIndex((sibling) => sibling.compiler === compiler);
    const configFiles = Object.values(cache.buildDependencies ?? {})
      .flat()
      .map((item) => (typeof item === 'string' ? item : item.dependency));
    // Two config files of one project, and the configs of one array, each get a cache of their own.
    const identity = digest(
      JSON.stringify([options.name, index, options.context, options.output.path, configFiles]),
      8,
    );
    cache.name ??= `${this.name.replace(/[^\w-]/g, '_')}-${identity}`;

    const variables = variablesRead(configFiles, compiler.context);
    cache.version = digest(fingerprint([version, cache.version, this.inputs, whatBuilds(options), variables]), 16);

    const folder = cache.cacheLocation ?? join(cache.cacheDirectory!, cache.name);
    const state = lock(folder);
    // Two builds that wrote one cache could leave one's index beside the other's data.
    if (state === 'busy') options.cache = { type: 'memory' };
    if (state === 'read-only') {
      cache.readonly = true;
      compiler.hooks.initialize.tap('PrefabCache', () =>
        compiler
          .getInfrastructureLogger('webpack-prefab')
          .warn(
            `The cache folder ${cache.cacheDirectory} cannot be written to, so this build is not cached. Set "cache.directory".`,
          ),
      );
    }
    if (state !== 'locked') return;
    compiler.cache.hooks.shutdown.tap({ name: 'PrefabCache', stage: 1000 }, () => unlock(folder));
    removeExpired(cache);
  }
}

/** Leaves out how a build runs and reports, so that a terminal, a pipe, `--json` and `--progress` share one cache. */
function whatBuilds({ plugins, ...options }: Compiler['options']): unknown {
  const keys = ['cache', 'devServer', 'infrastructureLogging', 'stats', 'watch', 'watchOptions'];
  return [
    Object.entries(options).filter(([key]) => !keys.includes(key)),
    plugins.filter((plugin) => plugin && !('reportsOnly' in plugin) && plugin.constructor.name !== 'CLIPlugin'),
  ];
}

/**
 * The environment variables that the project's config files mention. A function or a plugin in them may close over
 * one, which no look at the config object would show.
 */
function variablesRead(configFiles: string[], root: string): [string, string | undefined][] {
  const beside = readdirSync(root).filter((name) => /^(?:\.(?:postcss|babel)rc|.+\.config)\.[cm]?[jt]s$/.test(name));
  const loaded = Object.keys(require.cache).filter((file) => file.startsWith(root) && !NODE_MODULES.test(file));
  const files = new Set([...configFiles, ...beside.map((name) => join(root, name)), ...loaded]);
  const texts = [...files]
    .filter(isFile)
    .map((file) => readFileSync(file, 'utf8'))
    .filter((text) => /\benv\b/.test(text));
  const words = new Set(texts.join().match(/\b[A-Za-z_]\w+/g));
  return Object.entries(process.env)
    .filter(([name]) => words.has(name))
    .sort();
}

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function lock(folder: string): 'locked' | 'busy' | 'read-only' {
  const file = join(folder, 'lock');
  if (locks.has(folder)) return 'busy';
  try {
    mkdirSync(folder, { recursive: true });
    if (existsSync(file)) {
      // A build that was killed leaves its lock behind.
      const owner = Number(readFileSync(file, 'utf8'));
      if (owner !== process.pid && isRunning(owner)) return 'busy';
      rmSync(file, { force: true });
    }
    writeFileSync(file, String(process.pid), { flag: 'wx' });
    utimesSync(folder, new Date(), new Date());
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EEXIST' && isFile(file) ? 'busy' : 'read-only';
  }
  if (!process.listeners('exit').includes(unlockAll)) process.on('exit', unlockAll);
  locks.add(folder);
  return 'locked';
}

function unlock(folder: string): void {
  if (locks.delete(folder)) rmSync(join(folder, 'lock'), { force: true });
}

const unlockAll = (): void => locks.forEach(unlock);

/** webpack expires entries within a cache. This expires whole caches, of envs and configs that are no longer built. */
function removeExpired({ cacheDirectory, maxAge = Infinity }: FileCacheOptions): void {
  for (const name of existsSync(cacheDirectory!) ? readdirSync(cacheDirectory!) : []) {
    const folder = join(cacheDirectory!, name);
    if (OWN_FOLDER.test(name) && isFile(join(folder, 'index.pack')) && Date.now() - statSync(folder).mtimeMs > maxAge) {
      rmSync(folder, { recursive: true, force: true });
    }
  }
}
