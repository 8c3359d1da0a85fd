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
  config({ directory }, { root, packageFolder, env, kind, serve, targets, commandLine, allOptions }) {
    const usual = join(packageFolder, process.versions.pnp ? '.yarn' : 'node_modules', '.cache', 'webpack-prefab');
    // A hash is consulted when a time differs, so a fresh checkout can use a restored cache.
    const careful = { timestamp: true, hash: true };
    return {
      cache: { type: 'filesystem', cacheDirectory: directory ? resolve(root, directory) : usual, maxAge: TWO_WEEKS },
      // By default webpack trusts a package's version, and so misses a patched file.
      snapshot: { managedPaths: [], module: { ...careful }, resolve: { ...careful } },
      plugins: [
        new CachePlugin([env, kind, ...(serve ? ['serve'] : [])].join('-'), [targets, commandLine.env, allOptions]),
      ],
    };
  },
});
