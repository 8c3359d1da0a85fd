import type { Comment } from 'acorn';
import type { Compiler } from 'webpack';
import { minifyWith } from '../../engine/terser';
import { applyEdits, escapeRegExp, type Edit } from '../../shared/util';

type Arguments = Parameters<(typeof import('terser-webpack-plugin'))['terserMinify']>;

function commentsIn(code: string): Comment[] {
  const { parse } = require('acorn') as typeof import('acorn');
  const onComment: Comment[] = [];
  parse(code, { ecmaVersion: 'latest', allowImportExportEverywhere: true, allowAwaitOutsideFunction: true, onComment });
  return onComment;
}

/** SWC drops a `//` comment that follows an opening bracket. No code moves, so the source map holds. */
const asBlock = ({ type, value, start, end }: Comment): Edit[] =>
  type === 'Line' && !value.includes('*/') ? [{ start, end, text: `/*${value}*/` }] : [];

/** SWC drops a comment along with a statement that it inlines. Only a file that would lose one waits for terser. */
export function minifyKeeping(compiler: Compiler, keep: RegExp, given: object, swcFirst: boolean): void {
  minifyWith(compiler, ({ swcMinify, terserMinify }) => {
    const minify = async (...[input, map, options]: Arguments): Promise<object> => {
      const [name, code] = Object.entries(input)[0]!;
      const wanted = commentsIn(code).filter(({ value }) => value.search(keep) >= 0);
      const texts = [...new Set(wanted.map(({ value }) => value))];
      const comments = texts.length > 0 && { regex: texts.map(escapeRegExp).join('|') };
      const prepared = { [name]: applyEdits(code, wanted.flatMap(asBlock)) };
      const fast = await swcMinify(prepared, map, { ...options, format: { comments } });
      const isKept = (text: string): boolean => fast.code?.split(text).length === code.split(text).length;
      return texts.every(isKept) ? fast : terserMinify(input, map, options, false);
    };
    const minimizerOptions = { ...given, format: { comments: keep } };
    return { minimizerOptions, extractComments: false, ...(swcFirst && { minify, parallel: false }) };
  });
}
