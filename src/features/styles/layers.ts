import { join } from 'node:path';
import type { LoaderContext } from 'webpack';
import { encodePath, relativePath } from '../../shared/util';

const STAND_IN = join(__dirname, 'layer-order.css');
const OPENING = /\s+|\/\*[^]*?\*\/|@charset\b[^;]*;|(@layer\s[^;{]+;)/giy;

/**
 * css-loader puts imported stylesheets first, which would let them declare their layers ahead of `@layer a, b;`. So such
 * a statement becomes an import too, of a stand-in that holds nothing else. Lines stay as they are.
 */
export function keepLayerOrder(loader: LoaderContext<unknown>, css: string): string {
  if (loader.resourcePath === STAND_IN) return Buffer.from(loader.resourceQuery.slice(1), 'hex').toString();
  if (!/@layer/i.test(css)) return css;
  const length = css.match(OPENING)?.join('').length ?? 0;
  if (!/^@import/i.test(css.slice(length))) return css;

  const path = `./${encodePath(relativePath(loader.context, STAND_IN))}`.replaceAll('%40', '@').replaceAll('%2B', '+');
  return css.replace(OPENING, (token, statement?: string) =>
    statement
      ? `@import "${path}?${Buffer.from(statement).toString('hex')}";${statement.replace(/[^\n]/g, '')}`
      : token,
  );
}
