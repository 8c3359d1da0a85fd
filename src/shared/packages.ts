import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { plainError } from './errors';
import { ancestors, isFile } from './util';

export interface PackageJson {
  name?: string;
  version?: string;
  type?: string;
  module?: string;
  exports?: unknown;
  packageManager?: string;
  engines?: { node?: string };
  homepage?: string;
  proxy?: unknown;
  scripts?: Record<string, string>;
  bin?: string | Record<string, string>;
  workspaces?: unknown;
  babel?: unknown;
  postcss?: unknown;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
}

/** The package.json that governs a folder, and the folder that holds it. */
export function readPackage(root: string): { folder: string; json: PackageJson; hasMark?: boolean } {
  const folder = ancestors(root).find((candidate) => isFile(join(candidate, 'package.json')));
  if (!folder) return { folder: root, json: {} };
  const file = join(folder, 'package.json');
  const bytes = readFileSync(file);
  if (bytes[0]! >= 0xfe) throw plainError(`${file} is UTF-16, by its byte order mark. Save it as UTF-8.`);
  try {
    return {
      folder,
      json: JSON.parse(bytes.toString().replace(/^\uFEFF/, '')) as PackageJson,
      hasMark: bytes[0] === 0xef,
    };
  } catch (error) {
    throw plainError(`${file} is not valid JSON: ${(error as Error).message}`);
  }
}

/** The packages that whoever installs this one will have too. */
export const runtimeDependencies = (json: PackageJson): string[] =>
  Object.keys({ ...json.dependencies, ...json.peerDependencies, ...json.optionalDependencies });

export const LOCK_FILES = {
  'pnpm-lock.yaml': 'pnpm',
  'yarn.lock': 'yarn',
  'bun.lock': 'bun',
  'bun.lockb': 'bun',
  'package-lock.json': 'npm',
};

export function packageManager(root: string): string {
  // The project's files come first: `npx webpack` says "npm" in any project.
  for (const folder of ancestors(root)) {
    const declared = isFile(join(folder, 'package.json')) && readPackage(folder).json.packageManager;
    const locked = Object.entries(LOCK_FILES).flatMap(([file, manager]) =>
      existsSync(join(folder, file)) ? manager : [],
    );
    // Corepack writes "packageManager" unasked, so a lock file of another manager says more.
    const manager = declared && declared.split('@')[0]!;
    if (manager && (locked.includes(manager) || !locked.length)) return manager;
    if (locked[0]) return locked[0];
  }
  return process.env.npm_config_user_agent?.split('/')[0] ?? 'npm';
}

export function installCommand(root: string, names: string[], dev: boolean): string {
  const manager = packageManager(root);
  return [manager, manager === 'npm' ? 'install' : 'add', ...(dev ? ['-D'] : []), ...names].join(' ');
}

/** The package that a request names, unless it is a path. */
export const packageNameOf = (request: string): string | undefined => /^(?:@[^/]+\/)?\w[^/\\]*/.exec(request)?.[0];

/** Packages that change the page's path without loading another page. */
export const ROUTER =
  /^(?:react-router(?:-dom)?|vue-router|@(?:tanstack\/\w+-|(?:reach|solidjs|angular|vaadin|lit-labs|nanostores)\/)router|wouter(?:-preact)?|preact-(?:router|iso)|svelte-routing|universal-router|router5|navigo|page)$/;
