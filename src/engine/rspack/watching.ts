import { EventEmitter } from 'node:events';
import type { Compiler } from '@rspack/core';

type Watchpack = InstanceType<typeof import('watchpack')>;
type WatchFileSystem = NonNullable<Compiler['watchFileSystem']>;
type Watch = WatchFileSystem['watch'];
type Info = ReturnType<ReturnType<Watch>['getInfo']>;

/**
 * Watches with the watchpack that webpack uses. Rspack 2.3 ships watchpack 2.6.4, which stops watching a folder that is
 * deleted and made again at once, as by `git checkout`. Its `experiments.nativeWatcher` does too:
 * https://github.com/web-infra-dev/rspack/issues/11851
 */
class CurrentWatchpack extends EventEmitter implements WatchFileSystem {
  /** Plugins for virtual modules look for it under this name. */
  watcher: Watchpack | undefined;
  private waiting:
    { changed: Parameters<Watch>[6]; aggregated(changes: Set<string>, removals: Set<string>): void } | undefined;

  constructor(private readonly compiler: Compiler) {
    super();
  }

  private start(options: object): Watchpack {
    const watcher = new (require('watchpack') as typeof import('watchpack'))(options);
    watcher.on('change', (file, time) => (this.waiting?.changed(file, time), super.emit('change', file, time)));
    watcher.on('remove', (file) => (this.waiting?.changed(file, Date.now()), super.emit('remove', file)));
    watcher.on('aggregated', (changes, removals) => this.waiting?.aggregated(changes, removals));
    return watcher;
  }

  private info(changes: Set<string>, removals: Set<string>): Info {
    for (const path of [...changes, ...removals]) this.compiler.inputFileSystem?.purge?.(path);
    const [fileTimeInfoEntries, contextTimeInfoEntries] = [new Map(), new Map()];
    this.watcher?.collectTimeInfoEntries(fileTimeInfoEntries, contextTimeInfoEntries);
    return { changes, removals, fileTimeInfoEntries, contextTimeInfoEntries };
  }

  private reportGathered(): void {
    const { watcher, waiting } = this;
    const [file] = watcher ? [...watcher.aggregatedChanges, ...watcher.aggregatedRemovals] : [];
    if (!file || !waiting) return;
    const { changes, removals } = watcher!.getAggregated();
    waiting.changed(file, Date.now());
    waiting.aggregated(changes, removals);
  }

  /** By this, a plugin reports a change that the disk does not show. */
  override emit(event: string, ...args: unknown[]): boolean {
    if (!this.watcher || (event !== 'change' && event !== 'remove')) return super.emit(event, ...args);
    this.watcher[event === 'change' ? 'aggregatedChanges' : 'aggregatedRemovals'].add(args[0] as string);
    this.reportGathered();
    return true;
  }

  /** Rspack calls this after each build. */
  watch: Watch = (files, directories, missing, startTime, options, done, changed) => {
    const watcher = (this.watcher ??= this.start(options));
    const pause = (): void => {
      this.waiting = undefined;
      watcher.pause();
    };
    const aggregated = (changes: Set<string>, removals: Set<string>): void => {
      pause();
      super.emit('aggregated', changes, removals);
      const { fileTimeInfoEntries, contextTimeInfoEntries } = this.info(changes, removals);
      done(null, fileTimeInfoEntries, contextTimeInfoEntries, changes, removals);
    };
    this.waiting = { changed, aggregated };
    watcher.watch({ files, directories, missing, startTime });
    // What was saved during the build has been gathered, and nothing else would report it.
    setImmediate(() => this.reportGathered());
    return {
      pause,
      close: () => {
        watcher.close();
        this.watcher = this.waiting = undefined;
      },
      getInfo: () => {
        const { changes, removals } = watcher.getAggregated();
        return this.info(changes, removals);
      },
    };
  };
}

export function useCurrentWatchpack(compiler: Compiler): void {
  if (!compiler.options.experiments.nativeWatcher) compiler.watchFileSystem = new CurrentWatchpack(compiler);
}
