import { resolve } from 'node:path';
import { defineFragment } from '../../kit/fragment';
import { projectOf } from '../../kit/project';
import * as is from '../../shared/schema';
import { CachePlugin } from './plugin';

export interface CacheOptions {
  /** Relative to `root`. @default 'node_modules/.cache/webpack-prefab'; in .yarn/.cache under Yarn PnP */
  directory?: string;
}

export const cache = defineFragment<CacheOptions>({
  name: 'cache',
  schema: is.options<CacheOptions>({ directory: is.name }),
  config({ directory }, context) {
    const { root, cacheFolder, env, kind, serve, targets, commandLine, allOptions, engine, styles } =
      projectOf(context);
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
