import { fail } from './schema';

const DEFAULT_TARGETS = ['chrome 107', 'edge 107', 'firefox 104', 'ios_saf 16.0', 'safari 16.0'];

export function resolveTargets(root: string, mode: Mode): string[] {
  const browserslist = require('browserslist') as typeof import('browserslist');
  const options = { path: root, env: process.env.BROWSERSLIST_ENV ?? mode };
  try {
    const queries = browserslist.loadConfig(options);
    const targets = queries ? browserslist(queries, options) : [];
    return targets.length ? targets : [...DEFAULT_TARGETS];
  } catch (error) {
    const { message } = error as Error;
    if (message.includes('\0')) fail('.browserslistrc is UTF-16, by its byte order mark. Save it as UTF-8.');
    return fail(`the project's browserslist is wrong: ${message}`);
  }
}

/** The oldest Node that a range such as `^18.19 || >=20 <25` allows. */
export function nodeTarget(range = ''): string {
  const named = [...range.matchAll(/(?<![<\d.]|<=|- )(\d+)(?:\.(\d+))?/g)].map(
    ([, major, minor = 0]) => `node ${major}.${minor}`,
  );
  return oldestTargets(named)[0] ?? 'node 20.0';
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

export type Mode = 'development' | 'production';
