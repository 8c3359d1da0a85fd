import { applyEdits } from '../shared/util';

export interface Span {
  start: number;
  end: number;
}

/** A tag in braces holds no end of a script or a style, which keeps `{{` in code from being taken for one. */
const INSIDE = String.raw`(?:(?!</s(?:cript|tyle)>)[^])*?`;

const SERVER_TAG = new RegExp(
  [
    // What is between these counts byte for byte, or is no markup.
    String.raw`\{%-?\s*(blocktrans(?:late)?|trans(?=\s*-?%\})|comment)\b[^]*?\{%-?\s*end\1\s*-?%\}`,
    String.raw`<\?(?!xml\b)(?:/\*[^]*?\*/|(?://|#)(?:(?!\?>).)*|"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'|(?!\?>)[^])*(?:\?>|$)`,
    String.raw`<%[^]*?%>`,
    String.raw`\{\{!--[^]*?--\}\}`,
    String.raw`\{\{${INSIDE}\}\}\}?`,
    String.raw`\{%${INSIDE}%\}`,
    String.raw`\{#(?![\w-]+\s*[{,.:>])${INSIDE}#\}`,
  ].join('|'),
  'g',
);

/** The tags of PHP, ERB, Twig, Django, Jinja and Handlebars. */
export const findServerTags = (html: string): Span[] =>
  [...html.matchAll(SERVER_TAG)].map(({ index, 0: text }) => ({ start: index, end: index + text.length }));

/** The same length and lines, so that what the parser finds in it is at the same place in the original. */
export const blank = (html: string, spans: Span[], filler: string): string =>
  applyEdits(
    html,
    spans.map((span) => ({ ...span, text: html.slice(span.start, span.end).replace(/[^\n]/g, filler) })),
  );

/** To the HTML parser a server's tag is text, which would end the head. Spaces are not. */
export const withoutServerTags = (html: string): string => blank(html, findServerTags(html), ' ');

export const overlaps = (spans: Span[], start: number, end: number): boolean =>
  spans.some((span) => span.start < end && start < span.end);
