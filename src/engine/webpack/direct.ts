import { resolve } from 'node:path';
import type { LoaderContext } from 'webpack';
import { atRuleOf, propertyOf, pseudoClassesOf, urlsOf, valueOf, type Part } from '../../shared/css-parts';
import { memo, NODE_MODULES } from '../../shared/util';
import { delegate, loaderFunction } from '../delegate';
import { CSS_LOADER, cssRequest, type StyleList } from '../execute-stylesheet';
import { readResource } from '../loader';
import type { FastRoute } from '../types';

type Loader = LoaderContext<unknown>;

/** css-loader's few helpers, by path. */
const runtimes = new Map<string, unknown>();

/** What may name another file. */
function reference(part: Part): string | undefined {
  const atRule = atRuleOf(part);
  if (atRule === 'import' || atRule === 'value') return `@${atRule}`;
  if (pseudoClassesOf(part).includes('import')) return ':import';
  if (propertyOf(part)?.startsWith('compose') && part.tokens.map(valueOf).includes('from')) return 'composes';
  const url = urlsOf(part).find((each) => !each.startsWith('data:'));
  return url === undefined ? undefined : `the URL "${url}"`;
}

async function runCssLoader(loader: Loader, css: string, id: string): Promise<StyleList> {
  const { modules } = loader.loaders.find(({ path }) => path === CSS_LOADER)!.options as { modules: { mode?: string } };
  // A package's plain stylesheet has nothing for css-loader to do, and is the largest that it would parse.
  const asItIs = modules.mode === 'icss' && NODE_MODULES.test(loader.resourcePath) && !loader.sourceMap;
  if (asItIs && !css.includes(':export')) return [[id, css, '']];
  const [code] = await delegate(
    loader,
    loaderFunction(CSS_LOADER),
    { esModule: false, url: false, import: false, modules },
    css,
  );
  const module = { id, exports: [] as StyleList };
  new Function('module', 'require', code)(module, (request: string) =>
    memo(runtimes, resolve(loader.context, request), () => require(resolve(loader.context, request))),
  );
  return module.exports;
}

/**
 * mini-css-extract-plugin has webpack build and execute a second module for each stylesheet, which costs more than
 * compiling it. One that refers to no other file needs nothing from webpack, so here css-loader's result goes straight
 * to the extractor.
 *
 * This leans on the insides of both packages, so package.json allows only their patch releases.
 */
export const directRoute: FastRoute = {
  name: 'direct',
  obstacle: ({ parts }) => parts.reduce<string | undefined>((found, part) => found ?? reference(part), undefined),

  async load(loader) {
    loader.addDependency(loader.resourcePath);
    const css = (await readResource(loader)).toString().replace(/^\uFEFF/, '');
    // The id that webpack would give, so that the stylesheet is emitted once even if another one imports it too.
    const request = cssRequest(loader);
    const executed = {
      __esModule: true,
      default: Object.assign([], { locals: {} }, await runCssLoader(loader, css, request)),
    };
    const importModule = (_request: string, _options: object, done: (error: null, value: object) => void): void =>
      done(null, executed);
    const { path, options } = loader.loaders.find(({ path: each }) => each.includes('mini-css-extract-plugin'))!;
    return (await delegate(loader, loaderFunction(path).pitch, options as object, request, { importModule }))[0];
  },
};
