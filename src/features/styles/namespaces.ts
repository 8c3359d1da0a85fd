import { COMMENT, STRING } from './tokens';

const URL = String.raw`url\([^)"']*\)`;
const OPENING = new RegExp(
  String.raw`\s+|${COMMENT}|@(?:charset|import|layer)\b(?:${STRING}|${URL}|(?!${URL})[^;{"'])*;`,
  'giy',
);
const PREFIXED = new RegExp(
  String.raw`${COMMENT}|${STRING}|@namespace\s+([\w-]+)\s+(?:url\(\s*)?["']?([^\s"')]*)["']?\s*\)?\s*;`,
  'gi',
);

/**
 * `@namespace` only counts before every rule, and in a bundle other files come first. So each prefix is declared at the
 * top. A default namespace, or a prefix with a second meaning, would change those files, and stays. So do the lines.
 */
export function hoistNamespaces(css: string): string {
  if (!/@namespace/i.test(css)) return css;
  const urls = new Map<string, string>();
  const top = css.match(OPENING)?.join('').length ?? 0;
  const rest = css.slice(top).replace(PREFIXED, (token, prefix: string | undefined, url: string) => {
    if (!prefix || (urls.get(prefix) ?? url) !== url) return token;
    urls.set(prefix, url);
    return token.replace(/[^\n]/g, ' ');
  });
  return css.slice(0, top) + [...urls].map(([prefix, url]) => `@namespace ${prefix} "${url}";`).join('') + rest;
}
