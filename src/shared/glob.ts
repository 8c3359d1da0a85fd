import { existsSync } from 'node:fs';
import { basename, extname, isAbsolute, posix, relative, resolve } from 'node:path';
import { fail } from './schema';
import { toPosix } from './util';

const tinyglobby = (): typeof import('tinyglobby') => require('tinyglobby');

export const isGlob = (pattern: string): boolean => /[*{]/.test(pattern) && !pattern.includes('!');

/**
 * A glob from `root`, of one that may have been made with `path.join` or `path.resolve`. The folders of an absolute one are
 * names, whatever signs they hold:  C:\shop\views (old)\*.php  ->  views \(old\)/*.php
 */
export function toGlob(root: string, given: string): string {
  if (given.startsWith('!') && !given.startsWith('!(')) return `!${toGlob(root, given.slice(1))}`;
  if (!isAbsolute(given)) return toPosix(given);
  const base = globBase(root, given);
  const way = relative(root, base);
  if (!way || !existsSync(base)) return toPosix(relative(root, given));
  return `${tinyglobby().convertPathToPattern(toPosix(way))}/${toPosix(relative(base, given))}`;
}

/** Tests paths from `root`, with forward slashes. */
export function globMatcher(root: string, patterns: string[]): (path: string) => boolean {
  const picomatch = require('picomatch') as (globs: string[], options: object) => (path: string) => boolean;
  return picomatch(
    patterns.map((pattern) => toGlob(root, pattern)),
    { dot: true },
  );
}

/** The files that match, relative to `root` and sorted. */
export function glob(root: string, patterns: string | string[]): string[] {
  const globs = [patterns].flat().map((pattern) => toGlob(root, pattern));
  const ignore = globs.some((pattern) => pattern.includes('node_modules')) ? [] : ['**/node_modules/**'];
  return tinyglobby().globSync(globs, { cwd: root, expandDirectories: false, ignore }).sort();
}

/** The part of a glob before its first wildcard. */
export const globBase = (root: string, pattern: string): string =>
  resolve(root, posix.dirname(toPosix(pattern).replace(/[*{].*/s, '_')));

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
