// The names of config files, old and new.

import { readFileSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { glob } from '../../shared/glob';
import { isFile } from '../../shared/util';
import type { Format, Site } from '../plan';

const ENDINGS = ['js', 'mjs', 'cjs', 'ts', 'cts', 'mts', 'babel.js'];

/** The files that a bundler would take for its config, in the order in which it looks. */
export const defaultConfigs = (root: string): string[] =>
  ['webpack', 'rspack']
    .flatMap((name) => ENDINGS.map((ending) => join(root, `${name}.config.${ending}`)))
    .filter(isFile);

export const usesPreset = (file: string): boolean =>
  isFile(file) && /['"]webpack-prefab(?:\/rspack|\/mix)?['"]/.test(readFileSync(file, 'utf8'));

/** `webpack.config.old.js`, then `webpack.config.old2.js`. */
export const oldName = (file: string, count = 1): string =>
  join(dirname(file), `${basename(file, extname(file))}.old${count > 1 ? count : ''}${extname(file)}`);

/** The name that a file is kept under: a free one, or one that has its content already. */
export function asideName(file: string): string {
  let count = 1;
  while (isFile(oldName(file, count)) && !readFileSync(oldName(file, count)).equals(readFileSync(file))) count++;
  return oldName(file, count);
}

/** The name of a new config. `stem` is its path without an ending. */
export function configName({ bundler, json }: Site, format: Format, stem = `${bundler}.config`): string {
  const endings =
    json.type === 'module'
      ? { ts: 'ts', mts: 'ts', esm: 'js', cjs: 'cjs' }
      : { ts: 'ts', mts: 'mts', esm: 'mjs', cjs: 'js' };
  return `${stem}.${endings[format]}`;
}

/** Whether a config, or a tool that it runs, may read NODE_ENV, which the old command set. Tailwind 2 purges by it. */
export const mayReadNodeEnv = ({ root }: Site, config: string): boolean =>
  /NODE_ENV|postcss/i.test(config) ||
  glob(root, ['{postcss,tailwind,babel}.config.*', '.{postcss,babel}rc*']).length > 0;
