import type { CSSToken } from '@csstools/css-tokenizer';

/** A selector, a declaration or the head of an at-rule. */
export interface Part {
  /** Without white space and comments. */
  tokens: CSSToken[];
  /** Whether a block follows. */
  opens: boolean;
  /** How many blocks it is in. */
  depth: number;
}

export interface Stylesheet {
  parts: Part[];
  comments: string[];
  /** False where something is left open, and so would swallow the next stylesheet of a bundle. */
  whole: boolean;
}

/** Without escapes, quotes, or the mark that a token starts with. */
export const valueOf = (token: CSSToken | undefined): string => (token?.[4] as { value?: string })?.value ?? '';

const OPENS = ['function-token', '(-token', '[-token'];
const CLOSES = [')-token', ']-token'];
const ENDS = ['semicolon-token', '{-token', '}-token'];

/** Cuts a stylesheet into its parts, which is enough to tell what it uses. */
export function readStylesheet(css: string): Stylesheet {
  const { tokenizer } = require('@csstools/css-tokenizer') as typeof import('@csstools/css-tokenizer');
  const sheet: Stylesheet = { parts: [], comments: [], whole: true };
  const { nextToken } = tokenizer({ css }, { onParseError: () => (sheet.whole = false) });
  let tokens: CSSToken[] = [];
  let [depth, brackets] = [0, 0];
  for (let token = nextToken(); token[0] !== 'EOF-token'; token = nextToken()) {
    const [type, text] = token;
    if (type === 'comment') sheet.comments.push(text);
    if (type === 'comment' || type === 'whitespace-token') continue;
    brackets += Number(OPENS.includes(type)) - Number(CLOSES.includes(type));
    if (brackets || !ENDS.includes(type)) {
      tokens.push(token);
      continue;
    }
    if (tokens.length || type === '{-token') sheet.parts.push({ tokens, opens: type === '{-token', depth });
    tokens = [];
    depth += Number(type === '{-token') - Number(type === '}-token');
    if (depth < 0) sheet.whole = false;
  }
  return { ...sheet, whole: sheet.whole && !depth && !tokens.length };
}

/** The name of the at-rule that a part starts, in lower case. */
export const atRuleOf = ({ tokens: [first] }: Part): string | undefined =>
  first?.[0] === 'at-keyword-token' ? valueOf(first).toLowerCase() : undefined;

/** The name of the property that a part declares, in lower case. */
export const propertyOf = ({ tokens: [first, second], opens }: Part): string | undefined =>
  !opens && first?.[0] === 'ident-token' && second?.[0] === 'colon-token' ? valueOf(first).toLowerCase() : undefined;

/** The names of a selector's pseudo-classes. */
export const pseudoClassesOf = ({ tokens, opens }: Part): string[] =>
  opens ? tokens.filter((_, index) => tokens[index - 1]?.[0] === 'colon-token').map(valueOf) : [];

/** What a part's `url()`s hold. An `image-set()`, whose strings are URLs too, is given by its name. */
export const urlsOf = ({ tokens }: Part): string[] =>
  tokens.flatMap((token, index) => {
    if (token[0] === 'url-token') return valueOf(token);
    const name = token[0] === 'function-token' ? valueOf(token).toLowerCase() : '';
    if (name === 'url') return valueOf(tokens[index + 1]);
    return name.endsWith('image-set') ? 'image-set()' : [];
  });
