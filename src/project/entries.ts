import { basename, extname, posix, resolve } from 'node:path';
import type { Configuration } from 'webpack';
import { fail } from '../options/schema';
import { isFile } from '../util';

export const isGlob = (pattern: string): boolean => /[*{]/.test(pattern) && !pattern.includes('!');

/** The files that match, relative to `root` and sorted. */
export function glob(root: string, patterns: string | string[]): string[] {
  const { globSync } = require('tinyglobby') as typeof import('tinyglobby');
  const ignore = [patterns].flat().some((pattern) => pattern.includes('node_modules')) ? [] : ['**/node_modules/**'];
  return globSync(patterns, { cwd: root, expandDirectories: false, ignore }).sort();
}

/** The part of a glob before its first wildcard. */
export const globBase = (root: string, pattern: string): string =>
  resolve(root, posix.dirname(pattern.replace(/[*{].*/s, '_')));

/** Each matching file by its path below the glob's base, without the extension. Partials (`_x`) are left out. */
export function globByName(
  root: string,
  pattern: string,
  option: string,
  name: (path: string) => string,
): Map<string, string> {
  const base = globBase(root, pattern);
  const files = new Map<string, string>();
  for (const match of glob(root, pattern)) {
    if (basename(match).startsWith('_') || match.endsWith('.d.ts')) continue;
    const file = resolve(root, match);
    const key = name(file.slice(base.length + 1, file.length - extname(file).length).replaceAll('\\', '/'));
    if (files.has(key)) fail(`"${option}" gives the name "${key}" to both ${files.get(key)} and ${file}. Rename one.`);
    files.set(key, file);
  }
  if (!files.size) fail(`"${option}" is the glob ${pattern}, which matches no file in ${root}.`);
  return files;
}

export interface Entries {
  entry: Configuration['entry'];
  /** The file behind each entry that came from a glob. */
  globbed: Map<string, string>;
}

export function resolveEntries(root: string, entry: Configuration['entry']): Entries {
  if (typeof entry === 'string' && isGlob(entry)) {
    const globbed = globByName(root, entry, 'entry', (path) => path.replace(/\/index$/, ''));
    return { entry: Object.fromEntries(globbed), globbed };
  }
  // webpack would look for `src/main.ts` in node_modules.
  const local = <T>(value: T): T => {
    if (Array.isArray(value)) return value.map(local) as T;
    return (
      typeof value === 'string' && /^[\w@]/.test(value) && isFile(`${root}/${value}`) ? `./${value}` : value
    ) as T;
  };
  const named = typeof entry === 'object' && !Array.isArray(entry);
  return {
    entry: named
      ? Object.fromEntries(Object.entries(entry).map(([name, value]) => [name, local(value)]))
      : local(entry),
    globbed: new Map(),
  };
}
