import { defineFragment } from '../../kit/fragment';
import * as is from '../../shared/schema';
import { toArray } from '../../shared/util';
import { CleanPlugin, type Keep } from './plugin';

export interface CleanOptions {
  /** Files to spare, by their path in `outDir`: names, globs, RegExps or functions. @default [] */
  keep?: Keep | Keep[];
}

const keep = is.either(is.name, is.regExp, is.callback);

export const clean = defineFragment<CleanOptions>({
  name: 'clean',
  schema: is.options<CleanOptions>({ keep: is.either(keep, is.arrayOf(keep)) }),
  config(options, context) {
    const { root, publicDir, cacheFolder, serve, forced } = context;
    const settings = { root, publicDir, cacheFolder, keep: toArray(options.keep), forced: forced('clean') };
    // The dev server builds in memory.
    return { plugins: serve ? [] : [new CleanPlugin(settings)] };
  },
});
