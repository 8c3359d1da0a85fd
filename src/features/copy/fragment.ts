import { defineFragment } from '../../kit/fragment';
import * as is from '../../shared/schema';
import { JoinFilesPlugin } from './join';
import type { CopyOptions, CopyPattern } from './options';
import { CopyFilesPlugin } from './plugin';

export const copy = defineFragment<Omit<CopyOptions, 'patterns'> & { patterns: CopyPattern[] }>({
  name: 'copy',
  schema: is.options<CopyOptions>({
    publicDir: is.either(is.name, is.oneOf(false)),
    patterns: is.arrayOf(
      is.object({ from: is.name, to: is.string, filter: is.regExp, transform: is.callback }, { required: ['from'] }),
    ),
    join: is.recordOf(is.arrayOf(is.name)),
  }),
  defaults: { publicDir: 'public', patterns: [] },
  config: ({ patterns, join }, { publicDir, pages, serve, enabled }) => ({
    // The dev server reads the public folder from disk.
    plugins: [
      new CopyFilesPlugin(serve && enabled('devServer') ? undefined : publicDir, patterns, pages),
      ...(join ? [new JoinFilesPlugin(join)] : []),
    ],
  }),
});
