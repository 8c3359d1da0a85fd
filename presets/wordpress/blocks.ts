// What the block.json files of a source folder ask for.

import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, relative } from 'node:path';
import { globSync } from 'tinyglobby';
import { readJson } from 'webpack-prefab';

export interface Block {
  file: string;
  json: Record<string, unknown>;
}

/** In the order of wp-scripts, since a `style.scss` that several scripts import is named after the first. */
export const SCRIPT_FIELDS = ['viewScript', 'script', 'editorScript'];
export const MODULE_FIELDS = ['viewScriptModule', 'viewModule'];
const ENDINGS = ['.js', '.jsx', '.ts', '.tsx', '.mjs', '.mts'];

export const pathIn = (folder: string, path: string): string => relative(folder, path).replaceAll('\\', '/');

export const isIn = (folder: string, path: string): boolean =>
  !/^\.\.(?:\/|$)/.test(pathIn(folder, path)) && !isAbsolute(pathIn(folder, path));

/** What builds have written is no source, even where it lies among the sources. */
export const outputFolders = new Set<string>();

export const findFiles = (folder: string, glob: string): string[] =>
  globSync(glob, { cwd: folder, ignore: '**/node_modules/**' })
    .sort()
    .map((path) => join(folder, path))
    .filter((file) => ![...outputFolders].some((out) => isIn(out, file) && !isIn(out, folder)));

/** One that cannot be read goes to `onError`. */
export const readBlocks = (folder: string, onError: (error: Error) => void): Block[] =>
  findFiles(folder, '**/block.json').flatMap((file) => {
    try {
      return { file, json: Object(readJson(file)) as Block['json'] };
    } catch (error) {
      onError(error as Error);
      return [];
    }
  });

/** The paths that some fields give. A value without `file:` is a handle. */
export const filesIn = ({ file, json }: Block, fields: string[]): string[] =>
  fields
    .flatMap((field) => json[field])
    .flatMap((value) =>
      typeof value === 'string' && value.startsWith('file:') ? join(dirname(file), value.slice('file:'.length)) : [],
    );

const stemOf = (path: string): string => path.replace(/\.\w+$/, '');

/** It may be in any language, whatever block.json says. */
export const sourceFor = (folder: string, path: string): string | undefined =>
  isIn(folder, path) ? ENDINGS.map((ending) => stemOf(path) + ending).find(existsSync) : undefined;

export function findEntries(folder: string, modules: boolean): Record<string, string> {
  const named = readBlocks(folder, () => {}).flatMap((block) =>
    filesIn(block, modules ? MODULE_FIELDS : SCRIPT_FIELDS),
  );
  const found = (paths: string[]): string[] => paths.flatMap((path) => sourceFor(folder, path) ?? []);
  const sources = found(named).length || modules ? found(named) : found([join(folder, 'index.js')]);
  return Object.fromEntries(sources.map((source) => [stemOf(pathIn(folder, source)), source]));
}
