import { fail } from './schema';

const DEFAULT_TARGETS = ['chrome 107', 'edge 107', 'firefox 104', 'ios_saf 16.0', 'safari 16.0'];

/** The first version of each engine that is as capable as the default targets. */
const BASELINE: Record<string, number> = {
  chrome: 107,
  edge: 107,
  and_chr: 107,
  android: 107,
  firefox: 104,
  and_ff: 104,
  safari: 16,
  ios_saf: 16,
  opera: 93,
  op_mob: 73,
  samsung: 21,
  node: 18,
};

export function resolveTargets(root: string, mode: Mode): string[] {
  const browserslist = require('browserslist') as typeof import('browserslist');
  const options = { path: root, env: process.env.BROWSERSLIST_ENV ?? mode };
  try {
    const queries = browserslist.loadConfig(options);
    const targets = queries ? browserslist(queries, options) : [];
    return targets.length ? targets : [...DEFAULT_TARGETS];
  } catch (error) {
    return fail(`the project's browserslist is wrong: ${(error as Error).message}`);
  }
}

/** A version in one comparable number, a byte per part. `all` is the oldest and `TP` the newest. */
export function versionNumber(version: string): number {
  if (version === 'TP') return 255 << 16;
  const [major = 0, minor = 0] = version
    .split('-')[0]!
    .split('.')
    .map((part) => Number(part) || 0);
  return (major << 16) | (minor << 8);
}

/** The oldest version of each browser. */
export function oldestVersions(targets: readonly string[]): Map<string, string> {
  const oldest = new Map<string, string>();
  for (const target of targets) {
    const [name, version] = target.split(' ') as [string, string];
    const known = oldest.get(name);
    if (known === undefined || versionNumber(version) < versionNumber(known)) oldest.set(name, version);
  }
  return oldest;
}

export const oldestTargets = (targets: readonly string[]): string[] =>
  [...oldestVersions(targets)].map((target) => target.join(' '));

/** Published packages are assumed to run on the default targets, and on nothing older. */
export const hasOldTarget = (targets: readonly string[]): boolean =>
  [...oldestVersions(targets)].some(([name, version]) => versionNumber(version) >> 16 < (BASELINE[name] ?? Infinity));

export type Mode = 'development' | 'production';
