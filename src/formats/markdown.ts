interface Token {
  type: string;
  level: number;
  nesting: number;
  content: string;
  children: Token[] | null;
}

/** The part of markdown-it that is used here. */
interface Parser {
  options: object;
  disable(rules: string[]): Parser;
  parse(text: string, env: object): Token[];
  parseInline(text: string, env: object): Token[];
  renderer: { render(tokens: Token[], options: object, env: object): string };
}

const MarkdownIt = require('markdown-it') as new (options: object) => Parser;
const OPTIONS = { html: true, xhtmlOut: true };
const whole = new MarkdownIt(OPTIONS);
const blocksOnly = new MarkdownIt(OPTIONS).disable(['inline', 'linkify', 'replacements', 'smartquotes', 'text_join']);

const TOKENS_PER_PIECE = 5000;

/** The HTML, in pieces that end between two blocks. All tokens of a long document at once would take a hundred times its size. */
export function renderMarkdown(text: string): string[] {
  const env = {};
  const pieces: string[] = [];
  const tokens = blocksOnly.parse(text, env).reverse();
  for (let piece: Token[] = []; tokens.length;) {
    const token = tokens.pop()!;
    if (token.type === 'inline') token.children = whole.parseInline(token.content, env)[0]!.children;
    piece.push(token);
    if (tokens.length && (piece.length < TOKENS_PER_PIECE || token.level > 0 || token.nesting > 0)) continue;
    pieces.push(whole.renderer.render(piece, whole.options, env));
    piece = [];
  }
  return pieces;
}
