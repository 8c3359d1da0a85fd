import type { Bundler } from '../../engine/types';
import type { PackageJson } from '../../shared/packages';

export type { Bundler };
/** `ts` is compiled by a loader, and may mix both module systems. `mts` is an ES module that Node itself runs. */
export type Format = 'cjs' | 'esm' | 'ts' | 'mts';

export const isEsModule = (format: Format): boolean => format === 'esm' || format === 'mts';

/** The folder that `init` runs in. */
export interface Site {
  root: string;
  json: PackageJson;
  /** Every dependency, of any kind. */
  declared: Record<string, string>;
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

/** All that `init` is about to do. Making it changes nothing on disk. */
export interface Plan {
  /** What was found, to follow "Found". */
  found: string;
  format: Format;
  config: string;
  /** Starter files, by path. */
  files?: Record<string, string>;
  /** Scripts to set, by name. */
  scripts: Record<string, string>;
  /** Packages that this project needs beside the usual ones, each with the range to ask for. */
  packages: Record<string, string>;
  /** Old config files that nothing reads any more. */
  retired: string[];
  /** What the old build script put in the environment, and gave as `--env`. */
  build?: { variables: Record<string, string>; args: string[] };
  account: Account;
}
