import type { Chunk, Compiler, EntryNormalized } from 'webpack';
import { isPlainObject } from '../../shared/schema';
import { HAS_PLACEHOLDER } from './one-script';

type Description = Exclude<EntryNormalized, () => unknown>[string];
type Filter = (chunk: Chunk) => boolean;

/** An entry that is loaded as one file, by something that knows of no other. */
const standsAlone = ({ chunkLoading, runtime, filename }: Description, canLoad: boolean): boolean =>
  chunkLoading === false ||
  !canLoad ||
  (runtime === false && typeof filename === 'string' && !HAS_PLACEHOLDER.test(filename));

const FILTERS: Record<string, Filter> = {
  all: () => true,
  initial: (chunk) => chunk.canBeInitial(),
  async: (chunk) => !chunk.canBeInitial(),
};

/**
 * Keeps all of the code, and a runtime, in a file that is loaded by itself: an entry that cannot load chunks, one that a
 * plugin adds, as Module Federation does its container, and a worker.
 */
export class SelfContainedPlugin {
  apply(compiler: Compiler): void {
    const { entry, output, optimization } = compiler.options;
    const isAlone = (name: string): boolean =>
      typeof entry !== 'function' && (entry[name] ? standsAlone(entry[name], output.chunkLoading !== false) : true);
    const runtimeChunk = optimization.runtimeChunk as
      { name: string | ((entry: { name: string }) => string) } | false | undefined;
    if (runtimeChunk && typeof entry !== 'function') {
      // Given to each entry, it passes by those that plugins add.
      optimization.runtimeChunk = false;
      for (const [name, description] of Object.entries(entry)) {
        if (isAlone(name) || description.dependOn) continue;
        description.runtime ??=
          typeof runtimeChunk.name === 'function' ? runtimeChunk.name({ name }) : runtimeChunk.name;
      }
    }

    if (!optimization.splitChunks) return;
    // Of the chunks that load on demand, only a worker's has a runtime.
    const isWhole: Filter = (chunk) =>
      chunk.canBeInitial() ? chunk.hasRuntime() && isAlone(chunk.name ?? '') : chunk.hasRuntime();
    const groups = optimization.splitChunks.cacheGroups ?? {};
    for (const [name, group] of Object.entries(groups)) {
      const given =
        isPlainObject(group) &&
        group.type !== 'css/mini-extract' &&
        (group.chunks ?? optimization.splitChunks.chunks ?? 'async');
      const filter = typeof given === 'string' && FILTERS[given];
      if (filter) groups[name] = { ...(group as object), chunks: (chunk: Chunk) => filter(chunk) && !isWhole(chunk) };
    }
  }
}
