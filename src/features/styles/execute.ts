import type { LoaderContext, sources } from 'webpack';
import { compilerOf } from '../../engine/loader';
import type { StyleItem } from '../../engine/types';
import { PUBLIC_PATH } from '../../kit/loader';
import type { SourceMap } from '../../shared/util';
import type { LowerOptions } from './lowering/lower';
import { lowerSource } from './lowering/source';

export interface Executed {
  /** The stylesheet after those that it imports. URLs start with `PUBLIC_PATH`. */
  items: StyleItem[];
  classes: Record<string, string>;
}

/** From a pitching loader: runs the loaders after it, leaving out the next `skip`, and executes css-loader's result. */
export async function executeStylesheet(loader: LoaderContext<unknown>, skip: number): Promise<Executed> {
  const loaders = loader.loaders.slice(loader.loaderIndex + 1 + skip).map(({ request }) => request);
  const request = `${loader.resourcePath}.webpack[javascript/auto]!=!!!${[...loaders, loader.resource].join('!')}`;
  const result = await loader.importModule<{ default: StyleItem[] }>(request, {
    publicPath: PUBLIC_PATH,
    baseUri: PUBLIC_PATH,
  });
  const { default: items, ...classes } = result;
  return { items, classes };
}

/** Joins stylesheets into one, each within the conditions of its `@import`, and lowers that. */
export async function lowerItems(
  loader: LoaderContext<unknown>,
  items: StyleItem[],
  options: LowerOptions,
  ownFile = false,
): Promise<sources.Source> {
  const compiler = compilerOf(loader);
  const { ConcatSource, SourceMapSource } = compiler.webpack.sources;
  const parts = items.flatMap(([id, css, media, map, supports, layer]) => {
    const blocks = [
      supports && `@supports (${supports})`,
      media && `@media ${media}`,
      layer !== undefined && `@layer ${layer}`,
    ].filter(Boolean);
    const text = options.sourceMap && map ? new SourceMapSource(css, id, map as SourceMap) : css;
    return [blocks.map((block) => `${block} {\n`).join(''), text, `\n${'}'.repeat(blocks.length)}`];
  });
  return (await lowerSource(compiler, 'joined.css', new ConcatSource(...parts), options, ownFile)).source;
}
