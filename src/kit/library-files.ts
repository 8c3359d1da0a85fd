// Where a library's files go. Its scripts and its declarations must agree on that.

import { isAbsolute, join, posix } from 'node:path';
import type { Compilation } from 'webpack';
import { isScript } from '../shared/file-types';
import { isInside, memo, relativePath, toPosix, withoutQuery } from '../shared/util';
import type { Layout } from './project';

/** With `preserveModules`: the script that each source became. */
export const preservedScripts = new WeakMap<Compilation, Map<string, string>>();

/** A source's path in the output, without an extension: `forms/input` for src/forms/input.tsx. */
export function preservedName({ root }: Pick<Layout, 'root'>, file: string): string {
  const base = isInside(join(root, 'src'), file) ? join(root, 'src') : root;
  // npm packs no folder that is named node_modules.
  const path = /\/node_modules\//.test(toPosix(file))
    ? toPosix(file).replace(/.*\/node_modules\//, 'vendor/')
    : relativePath(base, file).replaceAll('../', '_/');
  return path.replace(/(?:\.d)?\.\w+$/, '').replace(/[#?%[\]]/g, '_');
}

/** Gives each name as it is, or with a number once it is taken. Some file systems ignore letter case. */
export function uniqueNames(given: Iterable<string>): (wanted: string) => string {
  const taken = new Set([...given].map((name) => name.toLowerCase()));
  return (wanted) => {
    let name = wanted;
    for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${wanted}-${count}`;
    taken.add(name.toLowerCase());
    return name;
  };
}

/** How one emitted file imports another. */
export const requestBetween = (from: string, to: string): string =>
  posix.relative(posix.dirname(withoutQuery(from)), withoutQuery(to)).replace(/^(?!\.\.\/)/, './');

/** Rspack makes this map anew each time that it is read. */
const entrypointsOf = new WeakMap<Compilation, Compilation['entrypoints']>();

export function scriptOfEntry(compilation: Compilation, name: string): string | undefined {
  const entrypoint = memo(entrypointsOf, compilation, () => compilation.entrypoints).get(name);
  return [...(entrypoint?.getEntrypointChunk().files ?? [])].find(isScript);
}

/** The file whose exports an entry has. */
export function sourceOfEntry({ entries, moduleGraph }: Compilation, name: string): string | undefined {
  const module = moduleGraph.getResolvedModule(entries.get(name)!.dependencies.at(-1)!);
  const isWrapper = module?.identifier().includes('data:application/node');
  const candidates = isWrapper ? module!.dependencies.map((each) => moduleGraph.getResolvedModule(each)) : [module];
  return candidates.map((each) => each?.nameForCondition() ?? '').find((path) => isAbsolute(path));
}
