import type { Chunk, Compilation, Module } from 'webpack';
import { memo } from '../../shared/util';

/** Whether one stylesheet follows another wherever either is used, so that the two can share a file. */
function inseparable(a: Module, b: Module, lists: Map<Module, Module[][]>): boolean {
  const [withA, withB] = [lists.get(a)!, lists.get(b)!];
  return withA.length === withB.length && withA.every((list) => list[list.indexOf(a) + 1] === b);
}

function stylesOf({ chunkGraph }: Compilation, chunk: Chunk): Module[] {
  const [group] = chunk.groupsIterable;
  const position = (module: Module): number => group?.getModulePostOrderIndex(module) ?? 0;
  const styles = chunk.canBeInitial()
    ? undefined
    : chunkGraph.getChunkModulesIterableBySourceType(chunk, 'css/mini-extract');
  return [...(styles ?? [])].sort((a, b) => position(a) - position(b));
}

/**
 * Gives the stylesheets that lazy chunks share a file of their own, so that they load once. splitChunks would put all of
 * them before a chunk's own. This cuts each chunk's styles into runs, which load in the order in which they were imported.
 */
export function splitSharedStyles(compilation: Compilation): void {
  const { chunkGraph } = compilation;
  const styles = new Map([...compilation.chunks].map((chunk) => [chunk, stylesOf(compilation, chunk)]));
  const lists = new Map<Module, Module[][]>();
  for (const list of styles.values()) for (const module of list) memo(lists, module, () => []).push(list);

  const runs = new Map<Module, Chunk>();
  for (const [chunk, list] of styles) {
    // What follows the last shared one stays in the chunk, which loads last.
    const moved = list.slice(0, list.findLastIndex((module) => lists.get(module)!.length > 1) + 1);
    let run: Chunk;
    moved.forEach((module, index) => {
      if (!index || !inseparable(moved[index - 1]!, module, lists)) {
        run = memo(runs, module, () => Object.assign(compilation.addChunk(), { chunkReason: 'shared styles' }));
        chunk.split(run);
      }
      chunkGraph.disconnectChunkAndModule(chunk, module);
      chunkGraph.connectChunkAndModule(run, module);
    });
  }
}
