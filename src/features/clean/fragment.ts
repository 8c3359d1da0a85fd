import { defineFragment } from '../../kit/fragment';
import * as is from '../../shared/schema';
import { toArray } from '../../shared/util';
import { CleanPlugin, type Keep } from './plugin';

export interface CleanOptions {
  /** Files to spare, by their path in `outDir`: names, globs, RegExps or functions. @default [] */
  keep?: Keep | Keep[];
}

const keep = is.either(is.name, is.regExp, is.callback);

export const clean = defineFragment<CleanOptions>()({
  shape: { keep: is.either(keep, is.arrayOf(keep)) },
  config: (options, { root, publicDir, cacheFolder, namePatterns, serve, forced, engine }) => ({
    // The dev server builds in memory.
    plugins: serve
      ? []
      : [
          new CleanPlugin(
            {
              root,
              publicDir,
              cacheFolder,
              patterns: namePatterns,
              keep: toArray(options.keep),
              forced: forced('clean'),
            },
            engine,
          ),
        ],
  }),
});
