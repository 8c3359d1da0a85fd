import type { Compiler, sources } from 'webpack';
import { lowerCss, withCharset, type Lowered, type LowerOptions } from './lower';

/** Lowers one of the bundler's sources. The result's map leads to wherever the given one's does. */
export async function lowerSource(
  { webpack }: Compiler,
  name: string,
  given: sources.Source,
  options: LowerOptions,
  ownFile: boolean,
): Promise<{ source: sources.Source; unread: Lowered['unread'] }> {
  const { RawSource, SourceMapSource } = webpack.sources;
  const { source: text, map: inner } = options.sourceMap ? given.sourceAndMap() : { source: given.source(), map: null };
  const css = text.toString();
  const lowered = await lowerCss(name, css, { ...options, sourceMap: Boolean(inner) });
  const { code, map, unread } = ownFile ? withCharset(lowered) : lowered;
  return {
    source: map && inner ? new SourceMapSource(code, name, map, css, inner, true) : new RawSource(code),
    unread,
  };
}
