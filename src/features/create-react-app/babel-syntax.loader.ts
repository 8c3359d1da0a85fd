import type { LoaderContext } from 'webpack';
import { DECORATOR, MACRO_REQUEST, staticImports } from '../../shared/imports';
import { findPeer } from '../../shared/peers';
import type { SourceMap } from '../../shared/util';
import { decoratorPlugins } from './decorators';

type Loader = LoaderContext<unknown>;

const REQUIRED = /(?<=\brequire\(\s*['"])[^'"]+/g;

/** react-scripts strips Flow's types from any script, with or without `@flow`. */
async function mayHoldFlow(source: string): Promise<boolean> {
  const { transform } = require('esbuild') as typeof import('esbuild');
  return (
    source.includes('@flow') ||
    transform(source, { loader: 'jsx', logLevel: 'silent' }).then(
      () => false,
      () => true,
    )
  );
}

async function compile(loader: Loader, source: string): Promise<[string, SourceMap?]> {
  const file = loader.resourcePath;
  const typescript = /\.[cm]?tsx?$/.test(file);
  const macros = [...staticImports(source), ...(source.match(REQUIRED) ?? [])].some((each) => MACRO_REQUEST.test(each));
  const decorators = typescript && DECORATOR.test(source) ? decoratorPlugins(loader.rootContext, file) : [];
  if (!macros && !decorators.length && (typescript || !(await mayHoldFlow(source)))) return [source];

  // A macro may read any file.
  if (macros) loader.cacheable(false);
  const { transformAsync } = require('@babel/core') as typeof import('@babel/core');
  const result = await transformAsync(source, {
    filename: file,
    cwd: loader.rootContext,
    envName: loader.mode,
    babelrc: false,
    configFile: false,
    browserslistConfigFile: false,
    sourceType: 'unambiguous',
    sourceMaps: loader.sourceMap,
    retainLines: true,
    parserOpts: {
      plugins: [
        ...(file.endsWith('ts') ? [] : ['jsx' as const]),
        ...(typescript ? ['typescript' as const] : []),
        'decorators-legacy',
      ],
    },
    plugins: [
      ...(typescript ? [] : [require.resolve('@babel/plugin-transform-flow-strip-types')]),
      ...(macros ? [findPeer(loader.rootContext, 'babel-plugin-macros')!] : []),
      ...decorators,
    ],
  });
  return [result!.code!, (result!.map as SourceMap | null) ?? undefined];
}

/** Expands macros, strips Flow's types and compiles decorators, as only Babel can. Any other file passes untouched. */
export default function babelSyntax(this: Loader, source: string): void {
  const done = this.async();
  compile(this, source).then((result) => done(null, ...result), done);
}
