import type { Compilation, Compiler } from 'webpack';
import { STAGES } from '../../engine/stages';
import type { CacheControl } from '../../engine/types';
import { logger } from '../../kit/compilation';
import { isFile, isInside, loadedModules } from '../../shared/util';
import { lockFiles } from '../../kit/config-files';
import { changedSince, Ledger } from './ledger';

/** Under watch, long enough for a hot update to go first, and shorter than the bundler waits to write its cache. */
const PAUSE = 300;

/**
 * The bundler hashes a file after the loaders have read it. If the file was saved in between, the new content's hash
 * would vouch for the old result. Under watch it goes by times, which do show that.
 */
function savedMeanwhile(compilation: Compilation, began: number, cacheFolder: string): string | undefined {
  const changed = (paths: Iterable<string>, folders: boolean): string | undefined =>
    [...paths].find((path) => changedSince(path, began, folders) && !isInside(cacheFolder, path));
  const appeared = [...compilation.missingDependencies].filter(isFile);
  return (
    changed(compilation.fileDependencies, false) ??
    changed(appeared, false) ??
    changed(compilation.contextDependencies, true)
  );
}

/** Keeps the ledger up to date with each build. */
export function keepLedger(compiler: Compiler, cache: CacheControl, ledger: Ledger, sources: string[]): void {
  const opened = Date.now();
  const tools = new Set([...sources, ...lockFiles(compiler.context)]);
  const edited = new Set<string>();
  let began = opened;
  let latest: Compilation | undefined;
  let pending = false;
  let timer: NodeJS.Timeout | undefined;

  function update(): void {
    clearTimeout(timer);
    if (!pending) return;
    for (const path of new Set([...tools, ...Object.keys(loadedModules())])) {
      if (ledger.hasTool(path) || !isFile(path)) continue;
      ledger.record(path, 'tool');
      if (changedSince(path, opened + 5, false)) ledger.spoil(`${path} was saved after it may have been loaded`);
    }
    for (const path of latest?.fileDependencies ?? [])
      if (edited.has(path) || !ledger.has(path)) ledger.record(path, 'input');
    if (latest) edited.clear();
    [latest, pending] = [undefined, false];
    try {
      ledger.save();
    } catch (error) {
      // Without its ledger, the cache starts afresh.
      logger(compiler).debug(error);
    }
  }

  compiler.hooks.compile.tap('PrefabCache', () => {
    began = Date.now();
    // A build that has been overtaken may no longer be asked for its files.
    latest = undefined;
  });
  compiler.hooks.afterCompile.tap({ name: 'PrefabCache', stage: STAGES.afterCompile.ledger }, (compilation) => {
    if (compilation.compiler !== compiler) return;
    for (const path of cache.takeTools(compilation)) tools.add(path);
    for (const path of compiler.modifiedFiles ?? []) edited.add(path);
    [latest, pending] = [compilation, true];
    if (compiler.watchMode) {
      clearTimeout(timer);
      timer = setTimeout(update, PAUSE).unref();
      return;
    }
    const saved = savedMeanwhile(compilation, began, cache.directory);
    if (saved) ledger.spoil(`${saved} was saved during the last build`);
    update();
  });
  compiler.hooks.shutdown.tap('PrefabCache', update);
}
