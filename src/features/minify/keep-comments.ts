import type { Compiler } from 'webpack';
import { minifyWith } from '../../engine/terser';
import { escapeRegExp } from '../../shared/util';

type Terser = typeof import('terser-webpack-plugin');
type Arguments = Parameters<Terser['terserMinify']>;

/** The text of every comment, and of some things that only look like one. */
const COMMENT = /\/(?=\*([^]*?)\*\/|\/(.{0,5000}))/g;

const commentsIn = (code: string, keep: RegExp): string[] =>
  [...code.matchAll(COMMENT)].map(([, block, line]) => block ?? line!).filter((text) => text.search(keep) >= 0);

/** SWC drops a comment along with a statement that it inlines. Only a file that would lose one waits for terser. */
export function minifyKeeping(compiler: Compiler, keep: RegExp, given: object, swcFirst: boolean): void {
  minifyWith(compiler, ({ swcMinify, terserMinify }) => {
    const minify = async (...[input, map, options]: Arguments): Promise<object> => {
      const code = Object.values(input)[0]!;
      const wanted = [...new Set(commentsIn(code, keep))];
      const comments = wanted.length > 0 && { regex: wanted.map(escapeRegExp).join('|') };
      const fast = await swcMinify(input, map, { ...options, format: { comments } });
      const isKept = (text: string): boolean => (fast.code ?? '').split(text).length === code.split(text).length;
      return wanted.every(isKept) ? fast : terserMinify(input, map, options, false);
    };
    const minimizerOptions = { ...given, format: { comments: keep } };
    return { minimizerOptions, extractComments: false, ...(swcFirst && { minify, parallel: false }) };
  });
}
