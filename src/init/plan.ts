import type { Bundler } from '../engine/types';
import type { PackageJson } from '../shared/packages';
import type { Invocation } from './read/scripts';

export type { Bundler };
/** `ts` is compiled by a loader, and may mix both module systems. `mts` is an ES module that Node itself runs. */
export type Format = 'cjs' | 'esm' | 'ts' | 'mts';

export const isEsModule = (format: Format): boolean => format === 'esm' || format === 'mts';

/** The folder that `init` runs in, or its scratch copy. */
export interface Site {
  root: string;
  json: PackageJson;
  /** Every dependency, of any kind. */
  declared: Record<string, string>;
  /** Whether all of those are there. */
  installed: boolean;
  bundler: Bundler;
  /** The first of the project's own scripts, styles and templates that holds a match, relative to `root`. */
  find(pattern: RegExp, files?: RegExp): string | undefined;
}

/** What the user is told, gathered while the old build is read. */
export class Account {
  readonly carried = new Set<string>();
  /** What the preset now does. */
  readonly replaced = new Set<string>();
  /** What could not be moved. */
  readonly left = new Set<string>();
}

export function addAccount(to: Account, from: Account): void {
  for (const key of ['carried', 'replaced', 'left'] as const) for (const line of from[key]) to[key].add(line);
}

/** All that `init` is about to do. It is plain data, and its paths are relative to the root. */
export interface Plan {
  /** What was found, to follow "Found". */
  found: string;
  /** The new configs, of which the first is the main one. */
  configs: Record<string, string>;
  /** Starter files. */
  files?: Record<string, string>;
  /** The project's own files that change, with their new text. */
  edited?: Record<string, string>;
  /** Keys of package.json. Where it has one already, its own values win. */
  settings?: Record<string, unknown>;
  /** Scripts to set, by name. */
  scripts: Record<string, string>;
  /** Packages that this project needs beside the usual ones, each with the range to ask for. */
  packages: Record<string, string>;
  /** Packages that keep their version, since a script calls them from Node. */
  held?: string[];
  /** Versions that the old build needs to run at all, for the comparison. */
  oldPackages?: Record<string, string>;
  /** Old config files that nothing reads any more. */
  retired: string[];
  /** The scripts that ran the old build and will run the new one. */
  moved: string[];
  /** The old tool's default command, to compare with where no script builds. */
  unscripted?: Invocation;
  /** The files and sources that the old tool adds by itself, and that need not be the same. */
  incidental?: RegExp;
  /** Whether scripts and styles get new names, which the pages or a manifest then give. */
  renames?: boolean;
  /** Whether the same files come from other entries, so that the sources of all are compared as one. */
  regroupsEntries?: boolean;
  /** Whether some script goes on running the old build, which then needs all that it had. */
  keepsOldBuild?: boolean;
  account: Account;
  /** A plan that keeps more of the old config, in case this one builds something else. */
  fallback?: Plan;
}
