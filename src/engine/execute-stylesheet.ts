import type { LoaderContext } from 'webpack';
import type { StyleItem } from './types';

/** Stands for `output.publicPath` in text that is computed at build time. */
export const PUBLIC_PATH = 'https://public-path.invalid/';

export const CSS_LOADER = require.resolve('css-loader');

/** The stylesheet after those that it imports. URLs start with `PUBLIC_PATH`. */
export type StyleList = StyleItem[] & { locals?: Record<string, string> };

/** The request for css-loader's result, by the loaders of the file being loaded. One that is stacked twice runs once. */
export function cssRequest({ loaders, resource }: LoaderContext<unknown>): string {
  const stages = loaders.slice(loaders.findIndex(({ path }) => path === CSS_LOADER));
  return [...new Set(stages.map(({ request }) => request)), resource].join('!');
}

/** From a pitching loader: runs css-loader and the stages before it, and executes the result. */
export async function executeStylesheet(loader: LoaderContext<unknown>): Promise<StyleList> {
  const request = `${loader.resourcePath}.webpack[javascript/auto]!=!!!${cssRequest(loader)}`;
  const urls = { publicPath: PUBLIC_PATH, baseUri: PUBLIC_PATH };
  return (await loader.importModule<{ default: StyleList }>(request, urls)).default;
}

/** The text before and after an item, which holds it to the conditions of its `@import`. */
export function conditionsOf([, , media, , supports, layer]: StyleItem): [open: string, close: string] {
  const blocks = [
    supports && `@supports (${supports})`,
    media && `@media ${media}`,
    layer !== undefined && `@layer ${layer}`,
  ].filter(Boolean);
  return [blocks.map((block) => `${block} {\n`).join(''), `\n${'}'.repeat(blocks.length)}`];
}
