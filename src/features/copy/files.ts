import { existsSync } from 'node:fs';
import { basename, extname, isAbsolute, join, posix, resolve } from 'node:path';
import { isFile, relativePath, toPosix } from '../../shared/util';

export interface Found {
  /** The folder in which more files may appear. */
  base: string | undefined;
  /** Each file, with its path below that folder. */
  files: [absolute: string, relative: string][];
}

const GLOB = /[*?{[(]/;
const PLACEHOLDER = /\[(path|folder|name|ext|base|(?:content)?hash)(?::(\d+))?\]/g;

/** `from` is a file, a folder or a glob. Links are followed, and names may start with a dot. */
export function findFiles(root: string, from: string): Found {
  const path = resolve(root, from);
  if (isFile(path)) return { base: undefined, files: [[path, basename(path)]] };
  // The project's own path may hold brackets.
  const parts = (isAbsolute(from) ? relativePath(root, from) : toPosix(from)).split('/');
  const wild = existsSync(path) ? -1 : parts.findIndex((part) => GLOB.test(part));
  const base = wild < 0 ? path : resolve(root, parts.slice(0, wild).join('/'));
  if (!existsSync(base)) return { base, files: [] };
  const { globSync } = require('tinyglobby') as typeof import('tinyglobby');
  const names = globSync(wild < 0 ? '**' : parts.slice(wild).join('/'), {
    cwd: base,
    dot: true,
    ignore: ['**/{.git,.hg,.svn}/**', '**/.git'],
    expandDirectories: false,
  });
  return { base, files: names.sort().map((name) => [join(base, name), name]) };
}

/** The name in `outDir`. `hash` gives the content's hash at some length, or nothing to leave the hash out. */
export function nameOfCopy(to: string, path: string, single: boolean, hash: (length?: number) => string): string {
  if (to.search(PLACEHOLDER) < 0)
    return single && extname(to) && !to.endsWith('/') ? posix.normalize(to) : posix.join(to, path);
  const { dir, name, ext, base } = posix.parse(path);
  const parts: Record<string, string> = { path: dir && `${dir}/`, folder: posix.basename(dir), name, ext, base };
  const pattern = (to.endsWith('/') ? `${to}[path][base]` : to).replaceAll('.[ext]', '[ext]');
  const filled = pattern.replace(
    new RegExp(`([.-]?)${PLACEHOLDER.source}`, 'g'),
    (_, lead: string, key: string, length?: string) => {
      const value = parts[key] ?? hash(length ? Number(length) : undefined);
      return value || key in parts ? lead + value : '';
    },
  );
  return posix.normalize(filled).replace(/^\//, '');
}
