// What the block.json files of a source folder ask for.

import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { lineAt, sourceError } from '../../shared/errors';
import { glob } from '../../shared/glob';
import { decodeText } from '../../shared/text';
import { isFile, isInside, relativePath, toArray } from '../../shared/util';

export interface Block {
  file: string;
  json: Record<string, unknown>;
}

export const SCRIPT_FIELDS = ['editorScript', 'script', 'viewScript'];
export const MODULE_FIELDS = ['viewScriptModule', 'viewModule'];
const ENDINGS = ['.js', '.jsx', '.ts', '.tsx', '.mjs', '.mts'];

function readBlock(root: string, file: string): Block {
  const text = decodeText(readFileSync(file));
  try {
    return { file, json: Object(JSON.parse(text)) as Block['json'] };
  } catch (error) {
    const { message } = error as Error;
    const offset = /position (\d+)/.exec(message)?.[1];
    throw sourceError(
      root,
      file,
      `this is not valid JSON: ${message}`,
      offset ? { line: lineAt(text, Number(offset)) } : {},
      text,
    );
  }
}

/** One that cannot be read goes to `onError`. */
export const readBlocks = (root: string, folder: string, onError: (error: Error) => void): Block[] =>
  glob(folder, '**/block.json').flatMap((path) => {
    try {
      return readBlock(root, join(folder, path));
    } catch (error) {
      onError(error as Error);
      return [];
    }
  });

/** The paths that some fields give. A value without `file:` is a handle. */
export const filesIn = ({ file, json }: Block, fields: string[]): string[] =>
  fields
    .flatMap((field) => toArray(json[field]))
    .flatMap((value) =>
      typeof value === 'string' && value.startsWith('file:') ? join(dirname(file), value.slice('file:'.length)) : [],
    );

const stemOf = (path: string): string => path.replace(/\.\w+$/, '');

/** It may be in any language, whatever block.json says. */
export const sourceFor = (folder: string, path: string): string | undefined =>
  isInside(folder, path) ? ENDINGS.map((ending) => stemOf(path) + ending).find(isFile) : undefined;

export function findEntries(root: string, folder: string, modules: boolean): Record<string, string> {
  const named = readBlocks(root, folder, () => {}).flatMap((block) =>
    filesIn(block, modules ? MODULE_FIELDS : SCRIPT_FIELDS),
  );
  const found = (paths: string[]): string[] => paths.flatMap((path) => sourceFor(folder, path) ?? []);
  const sources = found(named).length || modules ? found(named) : found([join(folder, 'index.js')]);
  return Object.fromEntries(sources.map((source) => [stemOf(relativePath(folder, source)), source]));
}
