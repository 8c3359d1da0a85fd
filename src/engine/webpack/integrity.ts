import type { Compilation } from 'webpack';
import { addHashTable, assignHash, type Placeholder } from '../integrity';

export function extendRuntime(compilation: Compilation, placeholder: Placeholder): void {
  const { runtime, web } = compilation.compiler.webpack;
  const adding = (tag: string, type: 'js' | 'css') => (code: string) =>
    `${code}\n${assignHash(compilation, tag, type)}`;
  addHashTable(compilation, placeholder);
  runtime.LoadScriptRuntimeModule.getCompilationHooks(compilation).createScript.tap(
    'PrefabIntegrity',
    adding('script', 'js'),
  );
  web.JsonpChunkLoadingRuntimeModule.getCompilationHooks(compilation).linkPreload.tap(
    'PrefabIntegrity',
    adding('link', 'js'),
  );
  const Extractor = require('mini-css-extract-plugin') as typeof import('mini-css-extract-plugin');
  const { linkPreload, beforeTagInsert } = Extractor.getCompilationHooks(compilation);
  linkPreload.tap('PrefabIntegrity', adding('link', 'css'));
  beforeTagInsert.tap(
    'PrefabIntegrity',
    (code, { tag, chunkId }) => `${code}\n${assignHash(compilation, tag, 'css', chunkId)}`,
  );
}
