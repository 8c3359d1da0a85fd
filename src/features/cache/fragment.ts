import { resolve } from 'node:path';
import { defineFragment } from '../../kit/fragment';
import * as is from '../../shared/schema';
import { CachePlugin } from './plugin';

export interface CacheOptions {
  /** Relative to `root`. @default 'node_modules/.cache/webpack-prefab'; in .yarn/.cache under Yarn PnP */
  directory?: string;
}

const TWO_WEEKS = 14 * 24 * 60 * 60 * 1000;

export const cache = defineFragment<CacheOptions>()({
  shape: { directory: is.name },
  config({ directory }, { root, cacheFolder, env, kind, serve, targets, commandLine, allOptions, engine }) {
    const name = [env, kind, ...(serve ? ['serve'] : [])].join('-');
    return {
      ...engine.cache(directory ? resolve(root, directory) : cacheFolder, TWO_WEEKS),
      plugins: [new CachePlugin(name, { targets, '--env': commandLine.env, options: allOptions }, engine)],
    };
  },
});
