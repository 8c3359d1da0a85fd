import type { CopyPattern } from '../../engine/types';
import { defineFragment } from '../../kit/fragment';
import * as is from '../../shared/schema';
import { CopyFilesPlugin } from './plugin';

export interface CopyOptions {
  /** The folder whose files are copied as they are. @default 'public' */
  publicDir?: string | false;
  /** More to copy. @default [] */
  patterns?: CopyPattern[];
}

export const copy = defineFragment<CopyOptions>()({
  shape: {
    publicDir: is.either(is.name, is.oneOf(false)),
    patterns: is.arrayOf(is.object({ from: is.name, to: is.string, transform: is.callback }, { required: ['from'] })),
  },
  defaults: { publicDir: 'public', patterns: [] },
  config: ({ patterns }, { publicDir, pages, serve, enabled, engine }) => ({
    // The dev server reads the public folder from disk.
    plugins: [
      new CopyFilesPlugin(
        serve && enabled('devServer') ? undefined : publicDir,
        patterns,
        pages.flatMap((page) => page.template ?? []),
        engine,
      ),
    ],
  }),
});
