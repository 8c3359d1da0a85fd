import { posix } from 'node:path';
import type { PathData } from 'webpack';
import type { Filenames, LibraryOptions } from '../options/types';
import { BUILT_IN_QUERY } from '../rules';

const LIBRARY_EXTENSIONS = { esm: 'mjs', cjs: 'cjs', umd: 'umd.js' };

export function defaultFilenames(hashed: boolean, format: LibraryOptions['format']): Required<Filenames> {
  const name = hashed ? '[name].[contenthash]' : '[name]';
  const js = format ? `${name}.${LIBRARY_EXTENSIONS[format]}` : `js/${name}.js`;
  return { js, chunk: js, css: `css/${name}.css`, cssChunk: `css/${name}.css`, asset: `assets/${name}[ext]` };
}

/** Characters that end a URL's path, a `srcset` entry or a quoted attribute, or that open a placeholder. */
const UNSAFE = /[\s%#?,'"()[\]<>&\\\0]/g;

/**
 * Names the file for one asset.
 * With `keepFolders`, the source's folders stay in the name: without a hash, two `logo.png` would collide.
 */
export function assetNamer(pattern: string, keepFolders: boolean): (data: PathData) => string {
  return ({ filename = '', module }) => {
    const resolved = (module as { resourceResolveData?: { query?: string; fragment?: string } } | undefined)
      ?.resourceResolveData;
    const { query = '', fragment = '' } = resolved ?? {};
    const source = posix.parse(
      filename.slice(0, filename.length - query.length - fragment.length).replaceAll('\0', ''),
    );
    const parameters = new URLSearchParams(query);
    const [width, format, theme] = ['w', 'as', 'theme'].map((key) => parameters.get(key));

    const folder = source.dir.replace(/^(?:.*node_modules|src)(?:\/|$)/, '').replaceAll('..', '_');
    const name = posix.join(
      keepFolders ? folder : '',
      [source.name, theme, width && `${width}w`].filter(Boolean).join('-'),
    );
    const foreign = query
      .slice(1)
      .split('&')
      .filter((part) => part && !BUILT_IN_QUERY.test(`?${part}`));
    const named = pattern
      .replaceAll('[name]', () => name.replace(UNSAFE, '_'))
      .replaceAll('[ext]', format && /^(webp|avif|png|jpe?g)$/.test(format) ? `.${format}` : '[ext]')
      .replace(/\[(?:query|fragment)\]/g, '');
    return named + (foreign.length ? `?${foreign.join('&')}` : '') + fragment;
  };
}
