import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Compiler } from 'webpack';
import type { CacheControl, Engine } from '../../engine/types';
import { logger } from '../../kit/compilation';
import { siblingsOf } from '../../kit/siblings';
import { digest } from '../../shared/util';
import { keepLedger } from './bookkeeping';
import { configSources, toolSources } from '../../kit/config-files';
import { Ledger } from './ledger';
import { lock } from './lock';
import { purityCheck } from './purity';
import { digestInputs, recordInputs } from './version';

const TWO_WEEKS = 14 * 24 * 60 * 60 * 1000;
const OWN_FOLDER = /^[\w-]+-[\da-f]{8}$/;

/** Names the cache and ties it to the final config, which only exists once everything is merged. */
export class CachePlugin {
  constructor(
    private readonly name: string,
    private readonly directory: string,
    private readonly inputs: (compiler: Compiler) => object,
    private readonly engine: Engine,
  ) {}

  apply(compiler: Compiler): void {
    const cache = this.engine.cacheOf(compiler, this.directory, TWO_WEEKS);
    if (!cache) return;
    const { name, context, output } = compiler.options;
    const index = siblingsOf(compiler)
      .filter((sibling) => sibling.compiler.options.output.path === output.path)
      .findIndex((sibling) => sibling.compiler === compiler);
    // Two config files of one project, and the configs of one array, each get a cache of their own.
    const identity = digest(JSON.stringify([name, index, context, output.path, cache.configFiles]), 8);
    const folder = cache.place(`${this.name.replace(/[^\w-]/g, '_')}-${identity}`);
    const sources = configSources(cache.configFiles, compiler.context);
    const inputs = digestInputs(compiler, cache, this.inputs(compiler), sources);
    const release = lock(folder);
    const ledger = new Ledger(join(folder, 'ledger.json'));
    cache.open(digest(JSON.stringify([inputs, ledger.generation]), 16), purityCheck(toolSources(compiler.context)));

    const log = logger(compiler);
    if (release === 'busy') {
      // Two builds that wrote one cache could leave one's index beside the other's data.
      cache.keepInMemory();
      log.info(`Another build is using the cache in ${folder}, so this one does without.`);
    } else if (release === 'read-only') {
      cache.makeReadOnly();
      log.warn(
        `The cache folder ${cache.directory} cannot be written to, so this build is not cached. Set "cache.directory".`,
      );
    } else {
      cache.onClose(release);
      keepLedger(compiler, cache, ledger, sources);
      const miss = recordInputs(folder, inputs) ?? ledger.reason;
      log.debug(miss ? `The cache in ${folder} starts afresh: ${miss}.` : `The cache in ${folder} fits this config.`);
      removeExpired(cache);
    }
  }
}

/** The bundler expires entries within a cache. This expires whole caches, of envs and configs that are no longer built. */
function removeExpired({ directory, maxAge, isCache }: CacheControl): void {
  for (const name of existsSync(directory) ? readdirSync(directory) : []) {
    const folder = join(directory, name);
    if (OWN_FOLDER.test(name) && isCache(folder) && Date.now() - statSync(folder).mtimeMs > maxAge)
      rmSync(folder, { recursive: true, force: true });
  }
}
