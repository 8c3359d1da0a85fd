import { createHash } from 'node:crypto';
import { realpathSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';

export function toArray<T>(value: T | readonly T[] | undefined): T[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? [...(value as readonly T[])] : [value as T];
}

export const toPosix = (path: string): string => path.split(sep).join('/');

/** The path from one folder to a file, with forward slashes on every system. */
export const relativePath = (from: string, to: string): string => toPosix(relative(from, to));

export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    // The path runs through a file, is too long or holds a NUL: none of these names a file.
    return false;
  }
}

/** Whether `path` is `folder` or lies in it. */
export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/**
 * An absolute path, with the folders that it shares with the working directory spelt as they are there. Where a disk ignores
 * case, `c:\\shop` and `C:\\Shop` are one folder, but not to a bundler. All that a config makes with `path.resolve` is spelt so.
 */
export function inOneSpelling(path: string, cwd = process.cwd(), separator: string = sep): string {
  const ignoresCase = separator === '\\' || process.platform === 'darwin';
  if (!ignoresCase) return path;
  const [own, usual] = [path, cwd].map((each) => each.replaceAll('/', separator).split(separator)) as [
    string[],
    string[],
  ];
  const differs = own.findIndex((name, index) => name.toLowerCase() !== usual[index]?.toLowerCase());
  const shared = differs < 0 ? own.length : differs;
  return shared ? [...usual.slice(0, shared), ...own.slice(shared)].join(separator) : path;
}

/** Resolves symbolic links in as much of the path as exists. */
export function realPath(path: string): string {
  try {
    return inOneSpelling(realpathSync.native(path));
  } catch {
    return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
  }
}

/** A folder and each one above it, nearest first. */
export const ancestors = (folder: string): string[] =>
  dirname(folder) === folder ? [folder] : [folder, ...ancestors(dirname(folder))];

export const digest = (content: string | Buffer, length: number, encoding: 'hex' | 'base64url' = 'hex'): string =>
  createHash('sha256').update(content).digest(encoding).slice(0, length);

export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');

export const withoutQuery = (url: string): string => url.replace(/[?#].*/s, '');

/** Undoes percent-encoding; a stray `%` is taken as written. */
export function decodeUrl(url: string): string {
  try {
    return decodeURIComponent(url);
  } catch {
    return url;
  }
}

export const encodePath = (path: string): string => path.split('/').map(encodeURIComponent).join('/');

/** Whether a URL is resolved against the document that holds it, and names a file there. */
export const isRelativeUrl = (url: string): boolean => !/^(?:[a-z][a-z\d+.-]*:|[/#?]|$)/i.test(url);

export const NODE_MODULES = /[\\/]node_modules[\\/]/;

/** Matches the files of these packages. A name may end in `/*`, for a whole scope. */
export function packagePattern(names: string[]): RegExp {
  const patterns = names.map((name) => name.replace(/\/\*$/, '').split('/').map(escapeRegExp).join('[\\\\/]'));
  return new RegExp(`${NODE_MODULES.source}(?:${patterns.join('|') || '(?!)'})[\\\\/]`);
}

/** Computes once per key. */
export function memo<K, V>(
  store: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  compute: () => V,
): V {
  let value = store.get(key);
  if (value === undefined) store.set(key, (value = compute()));
  return value;
}

export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** Applies edits that do not overlap. */
export function applyEdits(source: string, edits: Edit[]): string {
  let result = '';
  let at = 0;
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start)) {
    result += source.slice(at, start) + text;
    at = end;
  }
  return result + source.slice(at);
}

export type SourceMap = { version: 3; file: string; sources: string[]; names: string[]; mappings: string };

/** Computes when first asked. */
export function once<T>(compute: () => T): () => T {
  let box: [T] | undefined;
  return () => (box ??= [compute()])[0];
}

/** A `#` in a path would start the request's fragment. */
export const escapeRequest = (path: string): string => path.replaceAll('#', '\0#');

/** Each engine escapes a `#` in its own way. */
export const unescapeRequest = (request: string): string => request.replace(/[\0\u200b]#/g, '#');

/** The CommonJS modules that are loaded. Under Yarn Plug'n'Play on Node 22, a module's own `require` has no `cache`. */
export const loadedModules = (): NodeJS.Dict<NodeJS.Module> => createRequire(__filename).cache;
