// esbuild lowers the decorators that SWC 1.16 gets wrong:
// - With legacy ones, SWC leaves an `accessor` and its decorators as they are.
// - With standard ones, it takes `context.name` from the class once that is minified. In a file without `import` or `export`,
//   it renames the class but not the code that uses it.

import type { TransformConfig } from '@swc/core';
import type { LoaderContext } from 'webpack';
import { sourceError } from '../../shared/errors';
import type { SourceMap } from '../../shared/util';
import { scriptLanguage } from './file-options';

/** Not after the star of a comment, no `{@link` of a doc comment, and none of the at-rules that scripts hold as text. */
export const DECORATOR =
  /@(?<=(?:^|[;{}=(,]|\*\/|\b(?:export|default|return))[ \t]*@)(?!(?:media|supports|keyframes|font-face|import|layer)\s|(?<=\{@)link(?:code|plain)?\s)[\w$(]/m;
export const ACCESSOR = /accessor[ \t]+[#\w$]+\s*[!?:=;}\n]/;

const JSX_PRAGMA = /@jsx\w*\s+[^\s*]+/g;

/** esbuild 0.28 has `addInitializer` return a number, and a decorator that returns that throws. */
const withVoidInitializers = (code: string): string =>
  code.replace(/(?<=^var __decoratorContext = .*: )fns\.push\(/m, 'void $&');

/** Gives nothing for any other source. */
export async function lowerDecorators(
  loader: LoaderContext<unknown>,
  source: string,
  { legacyDecorator, decoratorMetadata, useDefineForClassFields, verbatimModuleSyntax, react }: TransformConfig,
): Promise<[code: string, map: SourceMap | undefined] | undefined> {
  if (!ACCESSOR.test(source) && (legacyDecorator || !DECORATOR.test(source))) return undefined;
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
  const result = await transform(source, {
    loader: language.endsWith('ts') ? 'ts' : 'tsx',
    jsx: 'preserve',
    supported: { decorators: false },
    banner: source
      .match(JSX_PRAGMA)
      ?.map((pragma) => `/** ${pragma} */`)
      .join('\n'),
    tsconfigRaw: { compilerOptions },
    sourcefile: loader.resourcePath,
    sourcemap: loader.sourceMap,
    logLevel: 'silent',
    // The next to read it reports what is wrong with it.
  }).catch(() => undefined);
  // The patterns also find text that is no code.
  if (!result || !/^var __(?:decorat|private(?:Get|Add))/m.test(result.code)) return undefined;
  return [withVoidInitializers(result.code), result.map ? (JSON.parse(result.map) as SourceMap) : undefined];
}
