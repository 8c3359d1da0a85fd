import type { Chunk, Compilation } from 'webpack';
import { STYLE_SOURCE_TYPES } from './shared-styles';

export type Placeholder = (chunk: Chunk, type: 'js' | 'css') => string;

const HASHES = '__webpack_require__.integrity';
const SOURCE_TYPES = { js: ['javascript'], css: STYLE_SOURCE_TYPES };

/** Code for the runtime, which gives the tag of a lazy chunk its hash. */
export function assignHash({ outputOptions }: Compilation, tag: string, type: 'js' | 'css', id = 'chunkId'): string {
  const hash = `${HASHES}.${type}[${id}]`;
  const crossOrigin = JSON.stringify(outputOptions.crossOriginLoading || 'anonymous');
  return `if (${HASHES} && ${hash}) { ${tag}.integrity = ${hash}; ${tag}.crossOrigin = ${crossOrigin}; }`;
}

/** Puts the table of hashes into each runtime that loads chunks. */
export function addHashTable(compilation: Compilation, placeholder: Placeholder): void {
  const { RuntimeGlobals, RuntimeModule } = compilation.compiler.webpack;
  const has = (chunk: Chunk, type: 'js' | 'css'): boolean =>
    SOURCE_TYPES[type].some(
      (each) => [...(compilation.chunkGraph.getChunkModulesIterableBySourceType(chunk, each) ?? [])].length,
    );

  class Hashes extends RuntimeModule {
    override generate(): string {
      const lazy = [...this.chunk!.getAllAsyncChunks()];
      const table = (type: 'js' | 'css'): object =>
        Object.fromEntries(
          lazy.filter((chunk) => has(chunk, type)).map((chunk) => [chunk.id, placeholder(chunk, type)]),
        );
      return `${HASHES} = ${JSON.stringify({ js: table('js'), css: table('css') })};`;
    }
  }
  compilation.hooks.runtimeRequirementInTree.for(RuntimeGlobals.ensureChunkHandlers).tap('PrefabIntegrity', (chunk) => {
    // A worker loads its chunks with importScripts, which checks no hash.
    if (chunk.canBeInitial()) compilation.addRuntimeModule(chunk, new Hashes('integrity'));
  });
}
