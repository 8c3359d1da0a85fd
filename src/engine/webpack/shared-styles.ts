import type { Chunk, Compilation, Module } from 'webpack';
import { memo } from '../../shared/util';
import { findRuns } from '../shared-styles';

/** Gives each run a chunk of its own. splitChunks would put all shared stylesheets before a chunk's own. */
export function splitSharedStyles(compilation: Compilation): void {
  const { chunkGraph } = compilation;
  const made = new Map<Module, Chunk>();
  for (const [chunk, runs] of findRuns(compilation, ['css/mini-extract'])) {
    // What follows the last shared one stays in the chunk, which loads last.
    for (const { modules } of runs.slice(0, runs.findLastIndex(({ shared }) => shared) + 1)) {
      const own = memo(made, modules[0]!, () =>
        Object.assign(compilation.addChunk(), { chunkReason: 'shared styles' }),
      );
      chunk.split(own);
      for (const module of modules) {
        chunkGraph.disconnectChunkAndModule(chunk, module);
        chunkGraph.connectChunkAndModule(own, module);
      }
    }
  }
}
