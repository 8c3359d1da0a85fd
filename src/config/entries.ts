import { existsSync, readdirSync } from 'node:fs';
import { isAbsolute, join, resolve } from 'node:path';
import type { Compiler, Configuration } from 'webpack';
import type { Entries } from '../kit/project';
import { SCRIPT_FILE } from '../shared/file-types';
import { globByName, isGlob } from '../shared/glob';
import { inOneSpelling, isFile, relativePath } from '../shared/util';

export function resolveEntries(root: string, entry: Configuration['entry']): Entries {
  if (typeof entry === 'string' && isGlob(entry)) {
    const globbed = globByName(root, entry, 'entry', (path) => path.replace(/\/index$/, ''));
    return { entry: Object.fromEntries(globbed), globbed };
  }
  // webpack would look for `src/main.ts` in node_modules.
  const local = <T>(value: T): T => {
    if (Array.isArray(value)) return value.map(local) as T;
    return (
      typeof value === 'string' && /^[\w@]/.test(value) && isFile(`${root}/${value}`) ? `./${value}` : value
    ) as T;
  };
  const named = typeof entry === 'object' && !Array.isArray(entry);
  return {
    entry: named
      ? Object.fromEntries(Object.entries(entry).map(([name, value]) => [name, local(value)]))
      : local(entry),
    globbed: new Map(),
  };
}

/** The top-level folders of the project that hold its sources. */
export function sourceFolders(root: string, entry: Configuration['entry']): string[] {
  const requests = (value: unknown): string[] => {
    if (typeof value === 'string') return [value];
    return typeof value === 'object' && value ? Object.values(value).flatMap(requests) : [];
  };
  const tops = requests(entry).map((request) => relativePath(root, resolve(root, request)).split('/')[0]!);
  return [...new Set(['src', ...tops])]
    .filter((top) => !['', '..', 'node_modules'].includes(top))
    .map((top) => join(root, top));
}

/** `src/main.*`, where there is no `src/index.*`. */
export function fallbackEntry(root: string): string | undefined {
  const names = existsSync(join(root, 'src/')) ? readdirSync(join(root, 'src')) : [];
  const find = (stem: string): string | undefined =>
    names.find((name) => name.replace(SCRIPT_FILE, '') === stem && name !== stem);
  return !find('index') && find('main') ? `./src/${find('main')}` : undefined;
}

/** Gives the final config's `context` and absolute entries the spelling that the project's root has. */
export function respellPaths(options: Compiler['options']): void {
  const respell = (request: string): string =>
    isAbsolute(request) && !/[!?]/.test(request) ? inOneSpelling(request) : request;
  const respellAll = <Entries extends Record<string, { import?: string[] }>>(entries: Entries): Entries => {
    for (const entry of Object.values(entries)) entry.import &&= entry.import.map(respell);
    return entries;
  };
  const { entry } = options;
  options.entry = typeof entry === 'function' ? async () => respellAll(await entry()) : respellAll(entry);
  options.context &&= respell(options.context);
}
