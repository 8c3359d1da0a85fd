import { oldestVersions, versionNumber } from './targets';
import { memo } from './util';

const SAME_ENGINE: Record<string, string> = {
  and_chr: 'chrome',
  android: 'chrome',
  and_ff: 'firefox',
  ios_saf: 'ios',
  op_mob: 'opera',
};
const KNOWN = /^(?:chrome|edge|firefox|ie|ios|opera|safari) /;

function asKnown(target: string): string {
  const [name = '', version = ''] = target.split(' ');
  // No newer than the Chromium that these are built on.
  if (name === 'samsung') return `chrome ${Math.floor(30 + 3.5 * parseInt(version))}`;
  if (name === 'android' && parseInt(version) < 5) return 'chrome 30';
  return `${SAME_ENGINE[name] ?? name} ${version === 'TP' ? 255 : version.split('-')[0]}`;
}

const known = new WeakMap<readonly string[], Map<string, string>>();

/** The oldest version of each browser that esbuild and Lightning CSS know. */
export const browserVersions = (targets: readonly string[]): Map<string, string> =>
  memo(known, targets, () => oldestVersions(targets.map(asKnown).filter((target) => KNOWN.test(target))));

/** The oldest target of each browser, where it is older than the version that brought a feature. */
export const whoLacks = (targets: readonly string[], since: Record<string, number>): string[] =>
  [...browserVersions(targets)]
    .filter(([name, version]) => versionNumber(version) < versionNumber(`${since[name] ?? 255}`))
    .map(([name, version]) => `${name === 'ios' ? 'iOS' : name[0]!.toUpperCase() + name.slice(1)} ${version}`);

export const lacks = (targets: readonly string[], since: Record<string, number>): boolean =>
  whoLacks(targets, since).length > 0;

export const lightningTargets = (targets: readonly string[]): Record<string, number> =>
  Object.fromEntries(
    [...browserVersions(targets)].map(([name, version]) => [name === 'ios' ? 'ios_saf' : name, versionNumber(version)]),
  );
