import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Configuration } from 'webpack';
import { plainError } from '../shared/errors';
import { installCommand } from '../shared/packages';
import { findPeer } from '../shared/peers';
import { isFile, toArray } from '../shared/util';

interface Flags {
  config?: string;
  env?: string[];
  mode?: string;
}

const EXTENSIONS = ['.js', '.mjs', '.cjs', '.ts', '.cts', '.mts'];
const USUAL_FILES = ['webpack.config', '.webpack/webpack.config', '.webpack/webpackfile', 'rspack.config'].flatMap(
  (name) => EXTENSIONS.map((extension) => name + extension),
);

async function loadModule(file: string): Promise<unknown> {
  const typescript = /\.[cm]?ts$/.test(file);
  const tsx = typescript && findPeer(process.cwd(), 'tsx/cjs');
  if (tsx) {
    require(tsx);
    return require(file);
  }
  return import(pathToFileURL(file).href).catch((error: NodeJS.ErrnoException) => {
    if (!typescript || error.code !== 'ERR_UNKNOWN_FILE_EXTENSION') throw error;
    throw plainError(
      `A TypeScript config needs the "tsx" package. Install it with: ${installCommand(process.cwd(), ['tsx'], true)}`,
    );
  });
}

/** Loads the config as webpack-cli does: an object, a function, a promise or an array of those. */
export async function loadConfigs({ config, env = [], mode }: Flags): Promise<Configuration[]> {
  const file = (config ? [config] : USUAL_FILES).map((name) => resolve(name)).find(isFile);
  if (!file)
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
