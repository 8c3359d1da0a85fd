import { basename, extname, posix, resolve } from 'node:path';
import { fail } from './schema';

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
  name: (path: string, extension: string) => string,
): Map<string, string> {
  const base = globBase(root, pattern);
  const files = new Map<string, string>();
  for (const match of glob(root, pattern)) {
    if (basename(match).startsWith('_') || match.endsWith('.d.ts')) continue;
    const file = resolve(root, match);
    const key = name(
      file.slice(base.length + 1, file.length - extname(file).length).replaceAll('\\', '/'),
      extname(file),
    );
    if (files.has(key)) fail(`"${option}" gives the name "${key}" to both ${files.get(key)} and ${file}. Rename one.`);
    files.set(key, file);
  }
  if (!files.size) fail(`"${option}" is the glob ${pattern}, which matches no file in ${root}.`);
  return files;
}
