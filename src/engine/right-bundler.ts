import type { Compiler, Configuration } from 'webpack';
import { fail } from '../shared/schema';
import type { Bundler } from './types';

const ENTRY_POINTS = { webpack: 'webpack-prefab', rspack: 'webpack-prefab/rspack' };
const TITLES = { webpack: 'webpack', rspack: 'Rspack' };

export function assertBundler(meant: Bundler, running: Bundler | undefined): void {
  if (!running || running === meant) return;
  fail(
    `this config is for ${TITLES[meant]}, and ${TITLES[running]} is running it. Import createConfig from '${ENTRY_POINTS[running]}', or build with ${TITLES[meant]}.`,
  );
}

export const bundlerOf = (compiler: Compiler): Bundler => ('rspack' in compiler ? 'rspack' : 'webpack');

/** Rspack's API fails on webpack's kind of cache before any plugin can say why. It reads this key of its own first. */
export function refusedByRspack(config: Configuration): Configuration {
  Object.defineProperty(config.output, 'bundlerInfo', { get: () => assertBundler('webpack', 'rspack') });
  return config;
}
