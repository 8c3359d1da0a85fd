import type { LoaderContext, sources } from 'webpack';
import { conditionsOf } from '../../engine/execute-stylesheet';
import { compilerOf } from '../../engine/loader';
import type { StyleItem } from '../../engine/types';
import type { SourceMap } from '../../shared/util';
import type { LowerOptions } from './lowering/lower';
import { lowerSource } from './lowering/source';

/** Joins stylesheets into one, each within the conditions of its `@import`, and lowers that. */
export async function lowerItems(
  loader: LoaderContext<unknown>,
  items: StyleItem[],
  options: LowerOptions,
  ownFile = false,
): Promise<sources.Source> {
  const compiler = compilerOf(loader);
  const { ConcatSource, SourceMapSource } = compiler.webpack.sources;
  const parts = items.flatMap((item) => {
    const [[id, css, , map], [open, close]] = [item, conditionsOf(item)];
    return [open, options.sourceMap && map ? new SourceMapSource(css, id, map as SourceMap) : css, close];
  });
  return (await lowerSource(compiler, 'joined.css', new ConcatSource(...parts), options, ownFile)).source;
}
