import { join } from 'node:path';
import type { LoaderContext } from 'webpack';
import { delegate, loaderFunction } from '../../engine/delegate';
import { configsAbove, leftoverError } from '../../kit/tool-configs';
import { overlay } from '../../shared/overlay';
import { ancestors, isFile, isInside, toArray, type SourceMap } from '../../shared/util';
import { BABEL_CONFIGS, type BabelLoaderOptions } from './babel';
import { provideReact, syntax } from './babel-plugins';
import { fileOptions, scriptLanguage } from './file-options';
import { loadSwc } from './load-swc';

type Loader = LoaderContext<BabelLoaderOptions>;
type Code = [code: string, map?: SourceMap];

/** The part of @babel/core that is used here. */
interface Babel {
  loadPartialConfigAsync(options: object): Promise<{ hasFilesystemConfig(): boolean } | null>;
  loadOptionsAsync(options: object): Promise<{ plugins: { key: string; options?: { runtime?: string } }[] } | null>;
}

const LOADER_ONLY = ['cacheDirectory', 'cacheIdentifier', 'cacheCompression', 'customize', 'metadataSubscribers'];
const DECORATOR = /^\s*(?:export\s+)?@[\w$]/m;

let running = 0;

/** Presets such as Create React App's read the variable itself. It is only there while Babel runs. */
async function withBabelEnv<T>(mode: string, run: () => Promise<T>): Promise<T> {
  if (!running && process.env.BABEL_ENV) return run();
  if (!running++) process.env.BABEL_ENV = mode;
  try {
    return await run();
  } finally {
    if (!--running) delete process.env.BABEL_ENV;
  }
}

/** Babel's plugins for classes cannot work on types and decorators, so where the config has none for those, they go first. */
async function strip(loader: Loader, [code, map]: Code): Promise<Code> {
  const options = fileOptions(loader, { targets: {}, development: false }, map);
  // The import of a JSX factory looks unused while the JSX is left alone. SWC's second pass drops those that are.
  const imports = scriptLanguage(loader) === 'tsx' && { verbatimModuleSyntax: true };
  const jsc = { target: 'esnext', transform: { react: { runtime: 'preserve' }, ...imports } };
  const result = await loadSwc()
    .transform(code, overlay<object>({ ...options, env: undefined }, { jsc }))
    // It may be syntax that only Babel knows. If not, Babel reports it.
    .catch(() => undefined);
  return result ? [result.code, result.map ? (JSON.parse(result.map) as SourceMap) : undefined] : [code, map];
}

async function compile(loader: Loader, input: Code): Promise<Code> {
  const { babel: given, always, react, mode } = loader.getOptions();
  const babel = require('@babel/core') as Babel;
  const base = { envName: running ? mode : process.env.BABEL_ENV, ...given };
  const query = {
    ...Object.fromEntries(Object.entries(base).filter(([key]) => !LOADER_ONLY.includes(key))),
    filename: loader.resourcePath,
    caller: { name: 'babel-loader', supportsStaticESM: true, supportsDynamicImport: true, supportsTopLevelAwait: true },
  };
  if (!always && !(await babel.loadPartialConfigAsync(query))?.hasFilesystemConfig()) return input;

  const plugins = (await babel.loadOptionsAsync(query))?.plugins ?? [];
  const has = (key: string): boolean => plugins.some((plugin) => plugin.key === key);
  const language = scriptLanguage(loader);
  const typescript = language.includes('ts');
  const decorated = DECORATOR.test(input[0]);
  const beyondBabel = decorated && !has('proposal-decorators');
  const untyped = typescript && !has('transform-typescript') && !decorated;
  const code = beyondBabel || untyped ? await strip(loader, input) : input;

  const classic = plugins.some(
    ({ key, options }) => key.startsWith('transform-react-jsx') && options?.runtime !== 'automatic',
  );
  const ours = [[syntax, { typescript, jsx: !language.endsWith('ts') }], ...(react && classic ? [provideReact] : [])];
  return delegate<Code>(
    loader,
    loaderFunction('babel-loader'),
    { ...base, plugins: [...ours, ...toArray(given.plugins)] },
    code,
  );
}

/** Runs babel-loader on a file that a Babel config governs. */
export default function babelLoader(this: Loader, source: string, map?: SourceMap): void {
  const done = this.async();
  const { mode, workspaceFolder } = this.getOptions();
  for (const folder of ancestors(this.context).filter((each) => isInside(workspaceFolder, each)))
    for (const file of BABEL_CONFIGS.names.map((name) => join(folder, name)))
      if (!isFile(file)) this.addMissingDependency(file);
  withBabelEnv(mode, () => compile(this, [source, map])).then(
    (result) => done(null, ...result),
    (error: Error) => {
      const files = configsAbove(this.context, workspaceFolder, BABEL_CONFIGS);
      for (const file of files) this.addDependency(file);
      done(leftoverError(this.rootContext, error, files, BABEL_CONFIGS) ?? error);
    },
  );
}
