import type { Chunk, Compilation } from 'webpack';

const HASHES = '__webpack_require__.integrity';

export function extendRuntime(
  compilation: Compilation,
  placeholder: (chunk: Chunk, type: 'js' | 'css') => string,
): void {
  const { RuntimeGlobals, RuntimeModule, runtime, web } = compilation.compiler.webpack;
  const assign = (tag: string, type: string, id: string): string =>
    `if (${HASHES}.${type}[${id}]) { ${tag}.integrity = ${HASHES}.${type}[${id}]; ${tag}.crossOrigin = ${JSON.stringify(compilation.outputOptions.crossOriginLoading || 'anonymous')}; }`;

  class Hashes extends RuntimeModule {
    override generate(): string {
      const lazy = [...this.chunk!.getAllAsyncChunks()];
      const has = (chunk: Chunk, type: string): boolean =>
        Boolean(
          this.chunkGraph!.getChunkModulesIterableBySourceType(
            chunk,
            type === 'js' ? 'javascript' : 'css/mini-extract',
          ),
        );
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

  runtime.LoadScriptRuntimeModule.getCompilationHooks(compilation).createScript.tap(
    'PrefabIntegrity',
    (code) => `${code}\nif (${HASHES}) ${assign('script', 'js', 'chunkId')}`,
  );
  web.JsonpChunkLoadingRuntimeModule.getCompilationHooks(compilation).linkPreload.tap(
    'PrefabIntegrity',
    (code) => `${code}\n${assign('link', 'js', 'chunkId')}`,
  );
  const Extractor = require('mini-css-extract-plugin') as typeof import('mini-css-extract-plugin');
  const { linkPreload, beforeTagInsert } = Extractor.getCompilationHooks(compilation);
  linkPreload.tap('PrefabIntegrity', (code) => `${code}\n${assign('link', 'css', 'chunkId')}`);
  beforeTagInsert.tap(
    'PrefabIntegrity',
    (code, { tag, chunkId }) => `${code}\nif (${HASHES}) ${assign(tag, 'css', chunkId)}`,
  );
}
