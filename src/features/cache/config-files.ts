import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { SCRIPT_FILE } from '../../shared/file-types';
import { ancestors, isFile, isInside, NODE_MODULES } from '../../shared/util';

const TOOL_CONFIG = /^(?:\.(?:postcss|babel)rc|.+\.config)\.[cm]?[jt]s$/;
const SPECIFIER = /\b(?:from|import|require)\s*\(?\s*["']([^"'\n]+)["']/g;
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

/** The project's config files and what they import. Node keeps no list of the ES modules that it has loaded. */
export function configSources(configFiles: string[], root: string): string[] {
  const beside = (existsSync(root) ? readdirSync(root) : []).filter((name) => TOOL_CONFIG.test(name));
  const loaded = Object.keys(require.cache).filter((file) => isInside(root, file) && !NODE_MODULES.test(file));
  const files = new Set([...configFiles, ...beside.map((name) => join(root, name)), ...loaded].filter(isFile));
  for (const file of files) {
    if (NODE_MODULES.test(file) || !SCRIPT_FILE.test(file) || (require.cache[file] && !isInside(root, file))) continue;
    for (const [, specifier] of readFileSync(file, 'utf8').matchAll(SPECIFIER)) {
      const found = locate(file, specifier!);
      if (found && isAbsolute(found)) files.add(found);
    }
  }
  return [...files];
}

export const lockFiles = (root: string): string[] =>
  ancestors(root).flatMap((folder) => LOCK_FILES.map((name) => join(folder, name)));
