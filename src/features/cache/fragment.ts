import { join, resolve } from 'node:path';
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
  config({ directory }, { root, packageFolder, env, kind, serve, targets, commandLine, allOptions, engine }) {
    const usual = join(packageFolder, process.versions.pnp ? '.yarn' : 'node_modules', '.cache', 'webpack-prefab');
    const name = [env, kind, ...(serve ? ['serve'] : [])].join('-');
    return {
      ...engine.cache(directory ? resolve(root, directory) : usual, TWO_WEEKS),
      plugins: [new CachePlugin(name, { targets, '--env': commandLine.env, options: allOptions }, engine)],
    };
  },
});
