import type { Dirent } from 'node:fs';
import type { Compiler, Configuration, RuleSetUseItem } from 'webpack';
import type { Engine, Styles } from '../engine/types';
import type { PackageJson } from '../shared/packages';
import type { LinkedPackage } from '../shared/workspace';
import type { CommandLine } from './command-line';
import type { Context } from './context';

export interface LibraryOptions {
  /** The global that a UMD build defines. @default the package's name, in camelCase */
  name?: string;
  /** @default 'esm' */
  format?: 'esm' | 'cjs' | 'umd';
  /** The global that holds each dependency, for UMD: `{ react: 'React' }`. @default {} */
  globals?: Record<string, string>;
  /** Writes type declarations beside the scripts, with the project's own `tsc` or `vue-tsc`. @default false */
  declarations?: boolean;
  /** Writes one file for each source module, in the sources' folders. Not for UMD. @default false */
  preserveModules?: boolean;
}

export interface PageOptions {
  /** Relative to `root`. @default src/index.html, index.html or public/index.html, else a generated page */
  template?: string;
  /** Always written as text. @default the name in package.json */
  title?: string;
  /** Variables for the template, each by its own name and under `data`. @default {} */
  data?: Record<string, unknown>;
  /** The entries that the page loads, in order. @default all */
  entries?: string[];
}

export interface Page extends PageOptions {
  filename: string;
  /** The glob entry that this page exists for. */
  ownEntry?: string;
}

/** What code and templates may know of the environment. */
export interface PublicEnv {
  prefixes: string[];
  /** The names of `define.values`. */
  constants: string[];
  /** The `.env` files that count, whether or not they exist, weakest first. */
  files: string[];
  /** The values as last read. */
  current(): Record<string, unknown>;
  /** What the files set, and code does not get. */
  privateNames(): string[];
  /** Of values that come out other than they look. */
  warnings(): string[];
  refresh(): void;
}

export interface StyleChain {
  singleFile: boolean;
  /** Whether an entry of only stylesheets keeps its script. */
  entryScripts: boolean;
  /** The extractor's own options. */
  extractOptions: object;
  /** Whether stylesheets go through mini-css-extract-plugin. */
  extract: boolean;
  /** Whether `*.module.*` is a CSS module. */
  modules: boolean;
  salt: string;
  names: {
    clashing(compiler: Compiler): string[];
    hashLengths(compiler: Compiler): ReturnType<Styles['hashLengths']>;
  };
  /** Each is a reason, if it holds. */
  needsExtractor: string | undefined;
  changesCss: string | undefined;
  /** Whether any rule uses the chain, and so needs its plugins. */
  isUsed(): boolean;
  use: Context['styleLoaders'];
  /** The chain for a stylesheet that is wanted as a file, by `new URL()` or a `<link>`. */
  asFile(): RuleSetUseItem[];
  /** The chain for a stylesheet that `entry` names. */
  asEntry(): RuleSetUseItem[];
}

export interface Entries {
  entry: Configuration['entry'];
  /** The file behind each entry that came from a glob. */
  globbed: Map<string, string>;
}

/** Where the project's files are. */
export interface Layout {
  root: string;
  packageFolder: string;
  /** The root of the monorepo that the package is part of, or else the package's own folder. */
  workspaceFolder: string;
  /** The real folders of the dependencies that are links to sources. */
  linkedPackages(): LinkedPackage[];
  /** `src/`, and the other top-level folders that hold an entry. */
  sourceFolders: string[];
  /** Each file and folder under those. */
  sourceTree(): Dirent[];
}

/** The public context, plus whatever two built-in fragments must agree on. Resolved before any of them runs. */
export interface Project extends Omit<Context, 'engine' | 'bundler' | 'root'>, Entries, Layout {
  context: Context;
  engine: Engine;
  commandLine: CommandLine;
  publicEnv: PublicEnv;
  packageJson: PackageJson;
  pages: Page[];
  styles: StyleChain;
  /** Whether `minify.keepComments` is set. */
  keepsComments: boolean;
  /** Whether `manifest.imports` is set. */
  listsImports: boolean;
  /** Every option as resolved, for the cache to notice a change in. */
  allOptions: unknown;
}

export const isForNode = (kind: string): boolean => kind === 'ssr' || kind === 'node';

const projects = new WeakMap<Context, Project>();

export const linkContext = (project: Project): Project => (projects.set(project.context, project), project);

/** For the few built-in fragments that need more than the context has. */
export const projectOf = (context: Context): Project => projects.get(context)!;
