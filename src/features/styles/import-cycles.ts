// A browser skips an `@import` of a stylesheet that is already being imported. A module does not know who imports it, so
// within a cycle the request says so, in its `within` query. Elsewhere requests stay bare, and a stylesheet is one module.

import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Compilation, LoaderContext } from 'webpack';
import { compilationOf } from '../../engine/loader';
import { isCss } from '../../shared/file-types';
import { decodeUrl, digest, isFile, isRelativeUrl, memo, relativePath, withoutQuery } from '../../shared/util';
import { MAY_IMPORT, readStatements } from './statements';

type Loader = LoaderContext<unknown>;

/** As css-loader resolves an `@import`. */
const RESOLVE = {
  dependencyType: 'css',
  conditionNames: ['style'],
  mainFields: ['css', 'style', 'main', '...'],
  mainFiles: ['index', '...'],
  extensions: ['.css', '...'],
  preferRelative: true,
};

const graphs = new WeakMap<Compilation, Map<string, Promise<string[]>>>();

async function locate(loader: Loader, from: string, url: string): Promise<string | undefined> {
  const request = decodeUrl(withoutQuery(url)).replace(/^~(?!\/)/, '');
  // css-loader reports a file that is missing.
  return (
    (await loader
      .getResolve(RESOLVE)(dirname(from), request)
      .catch(() => undefined)) || undefined
  );
}

function importsOf(loader: Loader, file: string): Promise<string[]> {
  loader.addDependency(file);
  return memo(
    memo(graphs, compilationOf(loader), () => new Map()),
    file,
    async () => {
      const css = isCss(file) && isFile(file) ? readFileSync(file, 'utf8') : '';
      const urls = (MAY_IMPORT.test(css) ? readStatements(css) : []).flatMap(({ url = '' }) =>
        isRelativeUrl(url) ? url : [],
      );
      return (await Promise.all(urls.map((url) => locate(loader, file, url)))).filter((found) => found !== undefined);
    },
  );
}

/** The URL to hand on, or nothing where the import would close a cycle. */
export async function outsideCycles(loader: Loader, url: string): Promise<string | undefined> {
  const target = await locate(loader, loader.resourcePath, url);
  if (!target) return url;
  const mark = (file: string): string => digest(relativePath(loader.rootContext, file), 8);
  const above = [
    ...(new URLSearchParams(loader.resourceQuery).get('within')?.split('.') ?? []),
    mark(loader.resourcePath),
  ];
  if (above.includes(mark(target))) return undefined;

  const reached = new Set([target]);
  for (const file of reached) for (const next of await importsOf(loader, file)) reached.add(next);
  const within = [...reached].map(mark).filter((each) => above.includes(each));
  return within.length ? `${url}${url.includes('?') ? '&' : '?'}within=${within.sort().join('.')}` : url;
}
