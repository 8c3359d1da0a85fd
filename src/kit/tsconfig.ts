import { readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { TsConfigJson, TsConfigResult } from 'get-tsconfig';
import type { PathSettings } from '../engine/types';
import { plainError } from '../shared/errors';
import { ancestors, isFile, memo } from '../shared/util';

export interface Tsconfig {
  path?: string;
  options: TsConfigJson.CompilerOptions;
  /** Every file that these options were read from. */
  files: string[];
  /** Where a nearer tsconfig would be, if someone added one. */
  missing?: string[];
  /** Whether the nearest tsconfig refers to other projects. */
  hasReferences?: boolean;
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
      // get-tsconfig would take it for an empty one.
      const unread = files.find((name) => isFile(name) && readFileSync(name)[0]! >= 0xfe);
      if (unread) throw new Error(`${basename(unread)} is UTF-16, by its byte order mark. Save it as UTF-8.`);
      return [
        { path: file, config },
        {
          path: file,
          options: config.compilerOptions ?? {},
          files: [...new Set([file, ...files])],
        },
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
  return { ...own, references, hasReferences: references.length > 0 };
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

const hasPaths = ({ options }: Tsconfig): boolean => Boolean(options.paths ?? options.baseUrl);

/** The tsconfigs whose `paths` or `baseUrl` the resolver must follow, if there are any. */
export function findPathConfigs(root: string): Omit<PathSettings, 'packages'> | undefined {
  const path = findTsconfig(root);
  if (!path) return undefined;
  const nearest = load(path, true);
  const referenced = nearest.references.filter(([, tsconfig]) => hasPaths(tsconfig));
  const ofSources = referenced.find(([covers]) => covers(join(root, 'src/index.ts')))?.[1];
  const main = ofSources ?? (hasPaths(nearest) ? nearest : referenced[0]?.[1]);
  if (!main) return undefined;
  const others = referenced.filter(([, tsconfig]) => tsconfig !== main);
  return {
    main: main.path!,
    toDeclarations: [main, ...others.map(([, tsconfig]) => tsconfig)].some(({ options }) =>
      /\.d(?:\.[cm]?ts)?"/.test(JSON.stringify(options.paths ?? {})),
    ),
    // A stylesheet or a component goes with the scripts beside it.
    others: others.map(([covers, { path: own }]) => [
      (file) => Boolean(covers(file) ?? covers(join(dirname(file), '_.ts'))),
      own!,
    ]),
  };
}
