import { basename, extname } from 'node:path';
import type { Chunk, Compilation } from 'webpack';
import { escapeRegExp } from '../shared/util';

/** One call that starts a script in a scope of its own. */
export interface Start {
  kind: 'service worker' | 'shared worker' | 'other';
  file: string;
}

const CALLS = {
  'service worker': String.raw`serviceWorker\s*\??\.\s*register`,
  'shared worker': 'SharedWorker',
} as const;
const GAP = String.raw`(?:\s|/\*[^]*?\*/|//.*)*`;

/** How a worker's chunk is started. The bundler keeps the place of the call, but not which call it was. */
export function startOf({ chunkGraph }: Compilation, chunk: Chunk): Start | undefined {
  if (chunk.canBeInitial() || !chunk.hasRuntime()) return undefined;
  const file = [...chunkGraph.getChunkEntryModulesIterable(chunk)].at(-1)?.nameForCondition();
  const caller = [...chunk.groupsIterable][0]?.origins[0]?.module;
  if (!file || !caller) return undefined;
  const code = caller.originalSource()?.source().toString() ?? '';
  const request = `["'\x60][^"'\x60]*${escapeRegExp(basename(file, extname(file)))}(?:\\.\\w+)?["'\x60?]`;
  const calls = (call: string): boolean =>
    new RegExp(String.raw`${call}\s*\(${GAP}new\s+URL\s*\(${GAP}${request}`).test(code);
  return { kind: (['service worker', 'shared worker'] as const).find((each) => calls(CALLS[each])) ?? 'other', file };
}
