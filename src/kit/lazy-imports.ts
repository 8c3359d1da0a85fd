import type { Chunk, ChunkGroup, Compilation, Module } from 'webpack';
import { isAbsolute } from 'node:path';
import { relativePath } from '../shared/util';

type Block = Module['blocks'][number];

/** The source files that `import()` loads a group of chunks for, by their paths from the root. */
export function importedBy({ chunkGraph, moduleGraph, compiler }: Compilation, group: ChunkGroup): string[] {
  const chunks = new Set<Chunk>(group.chunks);
  const loadsGroup = (block: Block): boolean => {
    const own = chunkGraph.getBlockChunkGroup(block)?.chunks ?? [];
    return own.length === chunks.size && own.every((chunk) => chunks.has(chunk));
  };
  const importers = new Set(group.origins.flatMap(({ module }) => module ?? []));
  const blocks = [...importers].flatMap((module) => module.blocks).filter(loadsGroup);
  const targets = blocks.flatMap(({ dependencies }) => dependencies.map((each) => moduleGraph.getResolvedModule(each)));
  const files = targets.map((module) => module?.nameForCondition() ?? '').filter((file) => isAbsolute(file));
  return [...new Set(files)].map((file) => relativePath(compiler.context, file));
}
