import type { Compiler, sources } from 'webpack';
import { escapeRegExp } from '../shared/util';

/** Replaces each match in a file's text, and keeps its source map true. Without a match, this gives the same source. */
export function replaceIn(
  { webpack }: Compiler,
  source: sources.Source,
  pattern: RegExp | string,
  replacement: (match: RegExpExecArray) => string,
  text = source.source().toString(),
): sources.Source {
  const found = [...text.matchAll(typeof pattern === 'string' ? new RegExp(escapeRegExp(pattern), 'g') : pattern)];
  if (!found.length) return source;
  const edited = new webpack.sources.ReplaceSource(source);
  for (const match of found) edited.replace(match.index, match.index + match[0].length - 1, replacement(match));
  return edited;
}
