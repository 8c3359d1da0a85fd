import { resolve } from 'node:path';
import type { LoaderContext } from 'webpack';
import { readResource } from '../../engine/loader';
import { isPlainUtf8 } from '../../shared/text';
import { memo, NODE_MODULES } from '../../shared/util';
import { delegate, loaderFunction } from '../delegate';
import type { StyleItem } from '../types';

type Loader = LoaderContext<unknown>;
type List = StyleItem[] & { locals?: Record<string, string> };

/** Anything that may name another file. */
const REFERENCE = /url\((?!["']?data:)|image-set\(|@import|@\w*\\|@value|:import|composes[^;}]*from|compose-with/i;

/** css-loader's few helpers, by path. */
const runtimes = new Map<string, unknown>();

/** Whatever a stylesheet leaves open would swallow the next one in the bundle. */
function isWhole(css: string): boolean {
  const code = css.replace(/\/\*[^]*?\*\//g, '').trimEnd();
  const count = (char: string): number => code.split(char).length;
  return (
    !code.includes('/*') && '};'.includes(code.slice(-1)) && count('{') === count('}') && count('(') === count(')')
  );
}

async function runCssLoader(
  loader: Loader,
  { path, options }: Loader['loaders'][number],
  css: string,
  id: string,
): Promise<List> {
  const { modules } = options as { modules: { mode?: string } };
  // A package's plain stylesheet has nothing for css-loader to do, and is the largest that it would parse.
  if (
    modules.mode === 'icss' &&
    NODE_MODULES.test(loader.resourcePath) &&
    !loader.sourceMap &&
    !css.includes(':export') &&
    isWhole(css)
  ) {
    return [[id, css.replace(/\/\*# sourceMappingURL=[^*]*\*\//g, ''), '']];
  }
  const asScript = { esModule: false, url: false, import: false, modules: { ...modules, namedExport: false } };
  const [code] = await delegate(loader, loaderFunction(path), asScript, css);
  const module = { id, exports: [] as List };
  new Function('module', 'require', code)(module, (request: string) =>
    memo(runtimes, resolve(loader.context, request), () => require(resolve(loader.context, request))),
  );
  return module.exports;
}

/**
 * mini-css-extract-plugin has webpack build and execute a second module for each stylesheet, which costs more than
 * compiling it. One that refers to no other file needs nothing from webpack, so here css-loader's result goes straight
 * to the extractor. Gives nothing for any other stylesheet.
 *
 * This leans on the insides of both packages, so package.json allows only their patch releases.
 */
export async function extractDirectly(loader: Loader): Promise<string | undefined> {
  // What is not a file, or not UTF-8, is left to webpack's own reading.
  const bytes = await readResource(loader).catch(() => undefined);
  if (!bytes || !isPlainUtf8(bytes)) return undefined;
  const css = bytes.toString().replace(/^\uFEFF/, '');
  if (REFERENCE.test(css)) return undefined;
  loader.addDependency(loader.resourcePath);

  const [extractor, cssLoader, ...rest] = loader.loaders.slice(loader.loaderIndex + 1);
  const request = [cssLoader!.request, ...rest.map((next) => next.request), loader.resource].join('!');
  // The id that webpack would give, so that the stylesheet is emitted once even if another one imports it too.
  const list = await runCssLoader(loader, cssLoader!, css, request);
  const { default: named, ...classes } = list.locals ?? {};
  const executed = { __esModule: true, ...classes, ...(named && { _default: named }), default: [...list] };
  Object.defineProperty(executed, '__esModule', { enumerable: false });
  const importModule = (_request: string, _options: object, done: (error: null, value: object) => void): void =>
    done(null, executed);
  return (
    await delegate(loader, loaderFunction(extractor!.path).pitch, extractor!.options as object, request, {
      importModule,
    })
  )[0];
}
