import type { PluginItem } from '@babel/core';
import type { LoaderContext } from 'webpack';

/** The files of Babel's plugins. */
export interface BabelSyntaxOptions {
  macros: string;
  /** Those of `DECORATOR_PLUGINS` that are installed. */
  decorators: string[];
}

type Loader = LoaderContext<BabelSyntaxOptions>;
type Result = [code: string, map?: Parameters<Loader['callback']>[2]];

/** What babel-preset-react-app compiles a decorated class with. Its decorators are given other descriptors than TypeScript's are. */
export const DECORATOR_PLUGINS = [
  '@babel/plugin-transform-typescript',
  '@babel/plugin-proposal-decorators',
  '@babel/plugin-transform-class-properties',
  '@babel/plugin-transform-private-methods',
];

const MACRO_IMPORT = /\b(?:from|import|require\()\s*['"][^'"\n]*[./]macro(?:\.c?js)?['"]/;
const DECORATOR = /(?:^|[;{}])[ \t]*@[\w$]/m;

/** Without all of these packages, decorators are compiled as the tsconfig says. */
function decoratorPlugins(paths: string[], file: string): PluginItem[] {
  const options = [
    { isTSX: file.endsWith('x'), onlyRemoveTypeImports: true },
    { legacy: true },
    { loose: true },
    { loose: true },
  ];
  return paths.length === options.length ? paths.map((path, index) => [path, options[index]]) : [];
}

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

async function compile(loader: Loader, source: string): Promise<Result> {
  const file = loader.resourcePath;
  const typescript = /\.[cm]?tsx?$/.test(file);
  const macros = MACRO_IMPORT.test(source);
  const decorators = typescript && DECORATOR.test(source) ? decoratorPlugins(loader.getOptions().decorators, file) : [];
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
      ...(macros ? [loader.getOptions().macros] : []),
      ...decorators,
    ],
  });
  return [result!.code!, (result!.map as Result[1]) ?? undefined];
}

/** Expands macros, strips Flow's types and compiles decorators, as only Babel can. Any other file passes untouched. */
export default function babelSyntax(this: Loader, source: string): void {
  const done = this.async();
  compile(this, source).then((result) => done(null, ...result), done);
}
