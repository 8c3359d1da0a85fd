import type { Dirent } from 'node:fs';
import { join, posix, type ParsedPath } from 'node:path';
import type { PathData } from 'webpack';
import type { Filenames } from '../kit/context';
import type { LibraryOptions } from '../kit/project';
import { BUILT_IN_QUERY } from '../kit/rules';
import { ASSET_FILE } from '../shared/file-types';
import { isInside } from '../shared/util';

const LIBRARY_EXTENSIONS = { esm: 'mjs', cjs: 'cjs', umd: 'umd.js' };

export function defaultFilenames(hashed: boolean, format: LibraryOptions['format']): Required<Filenames> {
  const name = hashed ? '[name].[contenthash]' : '[name]';
  const js = format ? `${name}.${LIBRARY_EXTENSIONS[format]}` : `js/${name}.js`;
  return { js, chunk: js, css: `css/${name}.css`, cssChunk: `css/${name}.css`, asset: `assets/${name}[ext]` };
}

/** Characters that end a URL's path, a `srcset` entry or a quoted attribute, or that open a placeholder. */
const UNSAFE = /[\s%#?,'"()[\]<>&\\\0]/g;

/** The folders that an asset's name keeps, given its path from the root. */
export type Folders = (source: ParsedPath) => string;

/** Without a hash, two `logo.png` would collide. So an asset keeps its folders, unless it is alone with its name in `src/`. */
export function distinctFolders(root: string, tree: Dirent[]): { folders: Folders; duplicates: string[] } {
  const paths = tree.filter(({ parentPath }) => isInside(join(root, 'src'), parentPath));
  const counts = new Map<string, number>();
  for (const { name } of paths) counts.set(name, (counts.get(name) ?? 0) + 1);
  const alone = new Set(
    paths.filter(({ name }) => counts.get(name) === 1).map(({ parentPath, name }) => join(parentPath, name)),
  );
  return {
    duplicates: [...counts].flatMap(([name, count]) => (count > 1 && ASSET_FILE.test(name) ? name : [])),
    folders({ dir, base }) {
      if (dir.includes('node_modules/')) return dir.replace(/.*node_modules/, 'vendor');
      if (!/^src(?:\/|$)/.test(dir)) return `_/${dir.replaceAll('..', '_')}`;
      return alone.has(join(root, dir, base)) ? '' : dir.slice('src/'.length);
    },
  };
}

/** A file's name may hold `#` and `?` too, so the suffix is taken to start after an extension. */
const PATH_AND_SUFFIX = /^([^?]*?\.\w+|[^?]*)(\?[^#]*)?(#[^/]*|(?<=\?.*)#.*)?$/s;
const IMAGE_FORMAT = /^(?:webp|avif|png|jpe?g)$/;

function splitRequest(request: string): { path: string; query: string; fragment: string } {
  const [, path = request, query = '', fragment = ''] = PATH_AND_SUFFIX.exec(request) ?? [];
  return { path: path.replaceAll('\0', ''), query, fragment };
}

/** Names the file for one asset. Where the pattern has no hash, `folders` keeps two of one name apart. */
export function assetNamer(pattern: string, folders?: Folders): (data: PathData) => string {
  return ({ filename = '' }) => {
    const { path, query, fragment } = splitRequest(filename);
    const source = posix.parse(path);
    const parameters = new URLSearchParams(query);
    const [width, format, theme] = ['w', 'as', 'theme'].map((key) => parameters.get(key));

    const name = posix.join(
      folders?.(source) ?? '',
      [source.name, theme, width && `${width}w`].filter(Boolean).join('-'),
    );
    const foreign = query
      .slice(1)
      .split('&')
      .filter((part) => part && !BUILT_IN_QUERY.test(`?${part}`));
    const named = pattern
      .replaceAll('[name]', () => name.replace(UNSAFE, '_'))
      .replaceAll('[ext]', format && IMAGE_FORMAT.test(format) ? `.${format}` : '[ext]')
      .replace(/\[(?:query|fragment)\]/g, '');
    return named + (foreign.length || query === '?' ? `?${foreign.join('&')}` : '') + fragment;
  };
}
