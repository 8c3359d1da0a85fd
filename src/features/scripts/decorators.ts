// Two kinds of decorated class that SWC 1.16 gets wrong, and that esbuild therefore lowers first:
// - With legacy decorators, it leaves an `accessor` and its decorators as they are.
// - With standard ones, in a file without `import` or `export`, it renames the class but not the code that uses it.

import type { Options as SwcOptions } from '@swc/core';
import type { LoaderContext } from 'webpack';
import { sourceError } from '../../shared/errors';
import { isPublished } from '../../shared/file-types';
import { DECORATOR } from '../../shared/imports';
import type { SourceMap } from '../../shared/util';
import { scriptLanguage } from './file-options';

export const ACCESSOR = /\baccessor[ \t]+[#\w$]+\s*[!?:=;}]/;
const MODULE_SYNTAX = /^\s*(?:import\s*[\w${*'"]|export\s*[\w{*])(?!ype\b|nterface\b)/m;

/** Gives nothing for any other source. */
export async function lowerDecorators(
  loader: LoaderContext<unknown>,
  source: string,
  { jsc, isModule }: SwcOptions,
): Promise<[code: string, map: SourceMap | undefined] | undefined> {
  const { legacyDecorator, decoratorMetadata, useDefineForClassFields, verbatimModuleSyntax, react } = jsc!.transform!;
  const inScript = (): boolean => isModule !== true && DECORATOR.test(source) && !MODULE_SYNTAX.test(source);
  if (isPublished(loader.resourcePath) || !(legacyDecorator ? ACCESSOR.test(source) : inScript())) return undefined;
  if (decoratorMetadata) {
    const cause = 'a file with an `accessor` gets no decorator metadata. Move the class that needs it to another file.';
    loader.emitWarning(sourceError(loader.rootContext, loader.resourcePath, cause));
  }

  const { transform } = require('esbuild') as typeof import('esbuild');
  const language = scriptLanguage(loader);
  const compilerOptions = {
    experimentalDecorators: legacyDecorator,
    useDefineForClassFields,
    verbatimModuleSyntax: verbatimModuleSyntax || !language.includes('ts'),
    jsxFactory: react?.pragma,
    jsxFragmentFactory: react?.pragmaFrag,
  };
  return transform(source, {
    loader: language.endsWith('ts') ? 'ts' : 'tsx',
    jsx: 'preserve',
    supported: { decorators: false },
    tsconfigRaw: { compilerOptions },
    sourcefile: loader.resourcePath,
    sourcemap: loader.sourceMap,
    logLevel: 'silent',
  }).then(
    ({ code, map }) => [code, map ? (JSON.parse(map) as SourceMap) : undefined],
    // SWC reports what is wrong with it.
    () => undefined,
  );
}
