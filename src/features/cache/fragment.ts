import { resolve } from 'node:path';
import { defineFragment } from '../../kit/fragment';
import * as is from '../../shared/schema';
import { CachePlugin } from './plugin';

export interface CacheOptions {
  /** Relative to `root`. @default 'node_modules/.cache/webpack-prefab'; in .yarn/.cache under Yarn PnP */
  directory?: string;
}

export const cache = defineFragment<CacheOptions>()({
  shape: { directory: is.name },
  config({ directory }, { root, cacheFolder, env, kind, serve, targets, commandLine, allOptions, engine, styles }) {
    const name = [env, kind, ...(serve ? ['serve'] : [])].join('-');
    return {
      ...engine.cache(commandLine),
      plugins: [
        new CachePlugin(
          name,
          directory ? resolve(root, directory) : cacheFolder,
          (compiler) => ({
            targets,
            '--env': commandLine.env,
            BABEL_ENV: process.env.BABEL_ENV,
            options: allOptions,
            'class names': styles.names.clashing(compiler),
          }),
          engine,
        ),
      ],
    };
  },
});
