import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import type { Chunk, Compilation, Module } from 'webpack';
import { engineOf } from '../../kit/compilation';
import { relativePath } from '../../shared/util';

const SIZE = /^\s*(\d+(?:\.\d+)?)\s*((?:[km]i?)?b)?\s*$/i;
const UNITS: Record<string, number> = { '': 1, b: 1, kb: 1e3, mb: 1e6, kib: 1024, mib: 1024 ** 2 };

/** Bytes, from a number or from text such as `170 kB`. */
export function parseSize(size: unknown): number | undefined {
  if (typeof size === 'number') return size >= 0 ? size : undefined;
  const [, amount, unit = ''] = SIZE.exec(typeof size === 'string' ? size : '') ?? [];
  return amount ? Number(amount) * UNITS[unit.toLowerCase()]! : undefined;
}

export function formatSize(bytes: number): string {
  if (bytes < 1e3) return `${Math.round(bytes)} B`;
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(2)} MB`;
}

/** On zlib's own threads, so many files compress at once. */
export const gzipSize = async (bytes: Buffer): Promise<number> => (await promisify(gzip)(bytes)).length;

export interface ModuleSize {
  /** Relative to the project. */
  name: string;
  /** Bytes before minifying. */
  size: number;
}

/** The source files that make up the scripts or the styles of some chunks, largest first. */
export function moduleSizes(compilation: Compilation, chunks: Iterable<Chunk>, css: boolean): ModuleSize[] {
  const sizes = new Map<Module, ModuleSize>();
  const add = (module: Module): void => {
    // Scope hoisting wraps several modules in one.
    const inner = (module as { modules?: Module[] }).modules;
    if (inner) return inner.forEach(add);
    const file = module.nameForCondition();
    const name = file ? relativePath(compilation.compiler.context, file) : 'webpack runtime';
    sizes.set(module, { name, size: css ? module.size() : engineOf(compilation.compiler).sizeOf(module) });
  };
  for (const chunk of chunks) {
    for (const module of compilation.chunkGraph.getChunkModulesIterable(chunk))
      if (module.type.startsWith('css') === css) add(module);
  }
  const totals = new Map<string, number>();
  for (const { name, size } of sizes.values()) totals.set(name, (totals.get(name) ?? 0) + size);
  return [...totals]
    .map(([name, size]) => ({ name, size }))
    .sort((a, b) => b.size - a.size || (a.name < b.name ? -1 : 1));
}
