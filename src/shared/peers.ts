import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { plainError } from './errors';
import { installCommand, readPackage, type PackageJson } from './packages';
import { packageFolderOf } from './workspace';

/**
 * The oldest version of each optional peer that works. package.json takes any, since a range there would refuse the whole
 * install over a package that the project may never ask us to use.
 */
const OLDEST: Record<string, string> = {
  '@rspack/core': '2.3.0',
  '@svgr/core': '8.0.0',
  '@svgr/plugin-jsx': '8.0.0',
  '@wordpress/dependency-extraction-webpack-plugin': '5.0.0',
  'core-js': '3.0.0',
  'core-js-pure': '3.0.0',
  less: '4.0.0',
  'less-loader': '11.0.0',
  purgecss: '6.0.0',
  rtlcss: '4.0.0',
  sharp: '0.33.0',
  svgo: '4.0.0',
  vue: '3.2.13',
  'vue-loader': '16.8.0',
  'webpack-dev-server': '5.0.0',
};

/** The newest majors of these need a newer Node than this package does. */
const PINNED: Record<string, string> = { 'less-loader': '12', 'webpack-dev-server': '5' };

/** Whether a version, or the low end of a range, comes before another. One without a number does not. */
export function isOlder(version: string, other: string): boolean {
  const [a, b] = [version, other].map((text) => /^[\s^~>=v]*(\d+)(?:\.(\d+))?(?:\.(\d+))?/.exec(text));
  const difference = a && b && [1, 2, 3].map((part) => Number(a[part] ?? 0) - Number(b[part] ?? 0)).find(Boolean);
  return Boolean(difference && difference < 0);
}

/** Finds an optional peer, in the project or beside this package. */
export function findPeer(root: string, request: string): string | undefined {
  for (const from of [createRequire(join(root, 'package.json')), require]) {
    try {
      return from.resolve(request);
    } catch {
      // Try the next place.
    }
  }
  return undefined;
}

/** The folder and package.json of an installed package, which need not export either. */
export function findPackage(root: string, name: string): { folder: string; json: PackageJson } | undefined {
  const file = findPeer(root, `${name}/package.json`);
  const folder = file ? dirname(file) : packageFolderOf(root, name);
  return folder ? readPackage(folder) : undefined;
}

/** The script behind a package's command. */
export function findCommand(root: string, name: string, command: string): string | undefined {
  const { folder = '', json: { bin } = {} } = findPackage(root, name) ?? {};
  const path = typeof bin === 'string' ? bin : bin?.[command];
  return path && join(folder, path);
}

/** What keeps a feature from using these optional peers, with the install command. */
export function peerProblem(root: string, feature: string, names: string[]): string | undefined {
  const missing = names.filter((name) => !findPeer(root, name));
  if (missing.length) {
    const specifiers = missing.map((name) => (PINNED[name] ? `${name}@${PINNED[name]}` : name));
    const [plural, pronoun] = missing.length > 1 ? ['s', 'them'] : ['', 'it'];
    const quoted = missing.map((name) => `"${name}"`).join(' and ');
    return `${feature} needs the ${quoted} package${plural}. Install ${pronoun} with: ${installCommand(root, specifiers, true)}`;
  }
  for (const name of names) {
    const version = OLDEST[name] && findPackage(root, name)?.json.version;
    if (!version || !isOlder(version, OLDEST[name]!)) continue;
    const command = installCommand(root, [`${name}@${PINNED[name] ?? 'latest'}`], true);
    return `${feature} needs the "${name}" package in version ${OLDEST[name]} or later, and ${version} is installed. Update it with: ${command}`;
  }
  return undefined;
}

export function assertPeers(root: string, feature: string, names: string[]): void {
  const problem = peerProblem(root, feature, names);
  if (problem) throw plainError(problem);
}

export function loadPeer<T>(root: string, feature: string, name: string): T {
  assertPeers(root, feature, [name]);
  return require(findPeer(root, name)!) as T;
}
