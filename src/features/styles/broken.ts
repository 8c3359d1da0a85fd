import { readFileSync } from 'node:fs';
import type { CssSyntaxError } from 'postcss';
import { sourceError } from '../../shared/errors';
import { isCss } from '../../shared/file-types';
import { isFile } from '../../shared/util';

/** A stylesheet that ends in a selector or a comment, with which it would swallow the next one in silence. */
export const OPEN_END = /[^\s};/]\s*$|\/\*(?![^]*?\*\/)/;

/** What css-loader would have refused. A bundler's own support for CSS passes it on. */
export function syntaxErrorIn(root: string, file: string, css: string): Error | undefined {
  try {
    return void (require('postcss') as typeof import('postcss')).parse(css, { map: false });
  } catch (error) {
    const { reason, line, column } = error as CssSyntaxError;
    return sourceError(
      root,
      file,
      reason,
      { line, column },
      isCss(file) && isFile(file) ? readFileSync(file, 'utf8') : css,
    );
  }
}
