import type { CSSToken } from '@csstools/css-tokenizer';
import { valueOf } from '../../shared/css-parts';

/** An `@import`, or a `@layer` that only declares names. */
export interface Statement {
  start: number;
  end: number;
  /** Only an `@import` has these. The URL is without escapes. */
  url?: string;
  conditions?: string;
  /** A browser would skip this `@import`. */
  invalid?: boolean;
  /** It has a `webpackIgnore` comment. */
  ignored?: boolean;
}

/** An at-keyword may be spelt with escapes. */
export const MAY_IMPORT = /@(?:import|[a-z]*\\)/i;
const IGNORE_COMMENT = /webpackIgnore:\s*true/;
const EMPTY_LAYER = /^layer\(\s*\)/i;
const OPENS = ['function-token', '(-token', '[-token', '{-token'];
const CLOSES = [')-token', ']-token', '}-token'];

const isSpace = ([type]: CSSToken): boolean => type === 'whitespace-token' || type === 'comment';

/** `tokens` lie between the at-keyword and the semicolon. */
function readImport(tokens: CSSToken[]): Pick<Statement, 'url' | 'conditions' | 'invalid'> {
  const [first, second, third] = tokens.filter((token) => !isSpace(token));
  const plain = first?.[0] === 'string-token' || first?.[0] === 'url-token';
  const called =
    first?.[0] === 'function-token' && valueOf(first).toLowerCase() === 'url' && second?.[0] === 'string-token';
  if (!plain && !(called && (!third || third[0] === ')-token'))) return { url: '', invalid: true };
  const rest = tokens.slice(tokens.indexOf(plain ? first : (third ?? second!)) + 1);
  const conditions = rest
    .map(([type, text]) => (type === 'comment' ? ' ' : text))
    .join('')
    .trim();
  return { url: valueOf(plain ? first : second!), conditions, invalid: EMPTY_LAYER.test(conditions) };
}

/** Those at the top level of a stylesheet, in order. */
export function readStatements(css: string): Statement[] {
  const { tokenize } = require('@csstools/css-tokenizer') as typeof import('@csstools/css-tokenizer');
  const statements: Statement[] = [];
  let pending: CSSToken[] = [];
  let depth = 0;
  for (const token of tokenize({ css })) {
    const [type] = token;
    if (OPENS.includes(type)) depth++;
    if (CLOSES.includes(type) && depth) depth--;
    if (type !== 'EOF-token' && (depth || (type !== 'semicolon-token' && type !== '}-token'))) {
      pending.push(token);
      continue;
    }
    const at = pending.findIndex((each) => !isSpace(each));
    const keyword = pending[at];
    const name = keyword?.[0] === 'at-keyword-token' && type !== '}-token' ? valueOf(keyword).toLowerCase() : '';
    const span = { start: keyword?.[2] ?? 0, end: type === 'EOF-token' ? css.length : token[3] + 1 };
    const ignored = (): boolean => pending.some(([kind, text]) => kind === 'comment' && IGNORE_COMMENT.test(text));
    if (name === 'layer') statements.push(span);
    if (name === 'import') statements.push({ ...span, ...readImport(pending.slice(at + 1)), ignored: ignored() });
    pending = [];
  }
  return statements;
}
