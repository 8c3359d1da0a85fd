import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import type { Configuration } from 'webpack';
import { plainError } from '../shared/errors';
import { findPeer } from '../shared/peers';
import { isFile, toArray, loadedModules } from '../shared/util';

export interface ConfigFlags {
  config?: string;
  env?: string[];
  mode?: string;
}

const EXTENSIONS = ['.js', '.mjs', '.cjs', '.ts', '.cts', '.mts'];
const USUAL_FILES = ['webpack.config', '.webpack/webpack.config', '.webpack/webpackfile', 'rspack.config'].flatMap(
  (name) => EXTENSIONS.map((extension) => name + extension),
);

export const findConfig = (folder: string): string | undefined =>
  USUAL_FILES.map((name) => join(folder, name)).find(isFile);

/** For a Node that cannot run TypeScript, in a project without tsx. */
async function runTypeScript(file: string): Promise<unknown> {
  const { build } = require('esbuild') as typeof import('esbuild');
  const { outputFiles } = await build({
    ...{ entryPoints: [file], bundle: true, packages: 'external', platform: 'node', write: false, logLevel: 'error' },
    define: {
      'import.meta.url': JSON.stringify(pathToFileURL(file).href),
      'import.meta.dirname': '__dirname',
      'import.meta.filename': '__filename',
    },
  });
  const module = { exports: {} };
  const given = {
    module,
    exports: module.exports,
    require: createRequire(file),
    __filename: file,
    __dirname: dirname(file),
  };
  compileFunction(outputFiles![0]!.text, Object.keys(given), { filename: file })(...Object.values(given));
  return module.exports;
}

let loads = 0;

/** Runs the file anew each time, though not the files that it imports. */
async function loadModule(file: string): Promise<unknown> {
  const typescript = /\.[cm]?ts$/.test(file);
  const tsx = typescript && findPeer(process.cwd(), 'tsx/cjs');
  delete loadedModules()[file];
  if (tsx) {
    require(tsx);
    return require(file);
  }
  if (typescript && !(process.features as { typescript?: unknown }).typescript) return runTypeScript(file);
  return import(pathToFileURL(file).href + (loads++ ? `?${loads}` : ''));
}

/** Loads the config as webpack-cli does: an object, a function, a promise or an array of those. */
export async function loadConfigs({ config, env = [], mode }: ConfigFlags): Promise<Configuration[]> {
  const file = config ? resolve(config) : findConfig(process.cwd());
  if (!file || !isFile(file))
    throw plainError(
      config
        ? `There is no config file ${config}.`
        : `There is no webpack.config.* or rspack.config.* in ${process.cwd()}. Name one with --config.`,
    );
  let exported = await loadModule(file);
  while (typeof exported === 'object' && exported && 'default' in exported) exported = exported.default;

  const values = Object.fromEntries(env.map((pair) => (pair.includes('=') ? pair.split(/=(.*)/s, 2) : [pair, true])));
  const call = async (item: unknown): Promise<unknown> =>
    typeof item === 'function'
      ? item({ WEBPACK_BUNDLE: true, WEBPACK_BUILD: true, ...values }, { mode, env: values })
      : item;
  return (await Promise.all(toArray(await call(await exported)).map(call))).flat() as Configuration[];
}
