import { dirname, join, resolve } from 'node:path';
import type { TsConfigJson, TsConfigResult } from 'get-tsconfig';
import { plainError } from '../../shared/errors';
import { ancestors, isFile, memo } from '../../shared/util';

export interface Tsconfig {
  path?: string;
  options: TsConfigJson.CompilerOptions;
  /** Every file that these options were read from. */
  files: string[];
  /** Where a nearer tsconfig would be, if someone added one. */
  missing?: string[];
}

interface Loaded extends Tsconfig {
  /** The projects that it refers to, with a test for the files of each. */
  references: [covers: (file: string) => unknown, Tsconfig][];
}

function load(path: string, withReferences: boolean): Loaded {
  const { parseTsconfig, createFilesMatcher } = require('get-tsconfig') as typeof import('get-tsconfig');
  const read = (file: string): [TsConfigResult, Tsconfig] => {
    // get-tsconfig names each file that it reads in the keys of this cache.
    const reads = new Map<string, string>();
    try {
      const config = parseTsconfig(file, reads);
      const files = [...reads.keys()]
        .flatMap((key) => /^readFileSync:(.*):utf8$/.exec(key)?.[1] ?? [])
        .map((name) => resolve(name));
      return [
        { path: file, config },
        { path: file, options: config.compilerOptions ?? {}, files: [...new Set([file, ...files])] },
      ];
    } catch (error) {
      throw plainError(`${file}: ${(error as Error).message}`);
    }
  };
  const [{ config }, own] = read(path);
  const references = (withReferences ? (config.references ?? []) : [])
    .map((reference) => resolve(dirname(path), reference.path))
    .map((target) => (isFile(target) ? target : join(target, 'tsconfig.json')))
    .filter(isFile)
    .map(read)
    .map(([result, tsconfig]): Loaded['references'][number] => [createFilesMatcher(result), tsconfig]);
  return { ...own, references };
}

function findTsconfig(folder: string): string | undefined {
  return ancestors(folder)
    .flatMap((candidate) => [join(candidate, 'tsconfig.json'), join(candidate, 'jsconfig.json')])
    .find(isFile);
}

/** Finds the settings for source files, as the editor does: the nearest tsconfig, or the reference that covers the file. */
export function createTsconfigReader(): (file: string) => Tsconfig {
  const byFolder = new Map<string, Loaded>();
  const byPath = new Map<string, Loaded>();
  return (file) => {
    const nearest = memo(byFolder, dirname(file), () => {
      const path = findTsconfig(dirname(file));
      const missing = ancestors(dirname(file))
        .filter((folder) => folder.length > (path ? dirname(path).length : 0))
        .map((folder) => join(folder, 'tsconfig.json'));
      return {
        ...(path ? memo(byPath, path, () => load(path, true)) : { options: {}, files: [], references: [] }),
        missing,
      };
    });
    const referenced = nearest.references.find(([covers]) => covers(file))?.[1];
    return referenced ? { ...nearest, ...referenced, files: [...nearest.files, ...referenced.files] } : nearest;
  };
}

/**
 * The tsconfig for webpack's resolver, unless there are no paths to follow. webpack reads one per folder, so of
 * `tsconfig.json` and its `tsconfig.app.json` it gets the one for `src`.
 */
export function tsconfigForResolver(root: string): string | undefined {
  const nearest = findTsconfig(root);
  if (!nearest) return undefined;
  const { options, references } = load(nearest, true);
  if (!options.paths && !options.baseUrl && !references.length) return undefined;
  return references.find(([covers]) => covers(join(root, 'src/index.ts')))?.[1].path ?? nearest;
}
