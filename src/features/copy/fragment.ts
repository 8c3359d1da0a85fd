import { defineFragment } from '../../kit/fragment';
import * as is from '../../shared/schema';
import type { CopyOptions } from './options';
import { CopyFilesPlugin } from './plugin';

export const copy = defineFragment<CopyOptions>()({
  shape: {
    publicDir: is.either(is.name, is.oneOf(false)),
    patterns: is.arrayOf(
      is.object({ from: is.name, to: is.string, filter: is.regExp, transform: is.callback }, { required: ['from'] }),
    ),
  },
  defaults: { publicDir: 'public', patterns: [] },
  config: ({ patterns }, { publicDir, pages, serve, enabled }) => ({
    // The dev server reads the public folder from disk.
    plugins: [new CopyFilesPlugin(serve && enabled('devServer') ? undefined : publicDir, patterns, pages)],
  }),
});
