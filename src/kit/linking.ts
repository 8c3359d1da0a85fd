import type { LoaderContext } from 'webpack';
import type { Reference } from '../markup/references';
import { literal } from '../shared/serialize';
import { requestFor } from './loader';

/** A stretch of a document that code replaces. */
export interface Hole {
  start: number;
  end: number;
  code: string;
}

/** An expression for the URL of a file, which is always emitted and never inlined. */
export const urlExpression = (loader: LoaderContext<unknown>, file: string, query = ''): string =>
  `require(${literal(requestFor(loader, file, query ? `${query}&url` : '?url'))})`;

export const linkHoles = (loader: LoaderContext<unknown>, references: Reference[]): Hole[] =>
  references.flatMap(({ start, end, file, query }) =>
    file ? { start, end, code: urlExpression(loader, file, query) } : [],
  );

/** An expression for the text with its holes filled. Everything else stays text. */
export function joinHoles(text: string, holes: Hole[]): string {
  const parts = holes.flatMap(({ start, code }, index) => [
    literal(text.slice(holes[index - 1]?.end ?? 0, start)),
    code,
  ]);
  const rest = literal(text.slice(holes.at(-1)?.end ?? 0));
  // An array, since a long chain of `+` overflows the parser's stack.
  return holes.length ? `[${[...parts, rest].join(', ')}].join("")` : rest;
}
