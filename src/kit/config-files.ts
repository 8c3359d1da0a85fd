import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { SCRIPT_FILE } from '../shared/file-types';
import { ancestors, isFile, isInside, NODE_MODULES, loadedModules } from '../shared/util';

const TOOL_CONFIG = /^(?:\.(?:postcss|babel)rc|.+\.config)\.[cm]?[jt]s$/;
const SPECIFIER = /\b(?:from|import|require)\s*\(?\s*["']([^"'\n]+)["']/g;
const DATA_FILE = /(?<=["'`}])[\w./-]+\.(?:json[5c]?|ya?ml|toml|txt)(?=["'`])/g;
const LOCK_FILES = ['package-lock.json', 'pnpm-lock.yaml', 'yarn.lock', 'bun.lock'];

function locate(from: string, specifier: string): string | undefined {
  const path = resolve(dirname(from), specifier);
  const near = [path, path.replace(/js$/, 'ts'), `${path}.ts`, `${path}/index.ts`];
  try {
    return (specifier.startsWith('.') && near.find(isFile)) || createRequire(from).resolve(specifier);
  } catch {
    // Text that only looks like an import, or a package that `require` cannot reach. The lock file covers that.
    return undefined;
  }
}

/** These files, what they import, and the data files that they name. Node keeps no list of the ES modules that it has loaded. */
function withImports(given: string[], root: string): string[] {
  const files = new Set(given.filter(isFile));
  const loaded = loadedModules();
  for (const file of files) {
    if (NODE_MODULES.test(file) || !SCRIPT_FILE.test(file) || (loaded[file] && !isInside(root, file))) continue;
    const text = readFileSync(file, 'utf8');
    const imported = [...text.matchAll(SPECIFIER)].flatMap(([, specifier]) => locate(file, specifier!) ?? []);
    const named = (text.match(DATA_FILE) ?? []).flatMap((name) => [resolve(root, name), join(dirname(file), name)]);
    for (const found of [...imported.filter(isAbsolute), ...named.filter(isFile)]) files.add(found);
  }
  return [...files];
}

const beside = (root: string, names: RegExp): string[] =>
  (existsSync(root) ? readdirSync(root) : []).filter((name) => names.test(name)).map((name) => join(root, name));

/** All that the project's config is made of. */
export function configSources(configFiles: string[], root: string, others = TOOL_CONFIG): string[] {
  const loaded = Object.keys(loadedModules()).filter((file) => isInside(root, file) && !NODE_MODULES.test(file));
  return withImports([...configFiles, ...beside(root, others), ...loaded], root);
}

/** The part of that which the bundler's command has run. Without `named` files, it took the usual one. */
export const bundlerConfigSources = (named: string[], root: string): string[] =>
  configSources(named, root, named.length ? /^$/ : /^(?:web|rs)pack\.config\.[cm]?[jt]s$/);

/** The part of that which loaders run. */
export const toolSources = (root: string): string[] =>
  withImports(beside(root, /^\.?(?:postcss|babel|tailwind)\b|^\.(?:postcss|babel)rc/), root);

export const lockFiles = (root: string): string[] =>
  ancestors(root).flatMap((folder) => LOCK_FILES.map((name) => join(folder, name)));
