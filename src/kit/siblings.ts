import type { Compiler } from 'webpack';
import { memo } from '../shared/util';

export interface Sibling {
  compiler: Compiler;
  /** What it last decided to write, by absolute path. Unset until its first good build. */
  files?: Map<string, Buffer | undefined>;
  /** Set once it has written to a folder that it wants cleaned. */
  clean?: { folder: string; keeps(path: string): boolean };
  /** Whether its first good build is on disk. */
  written?: boolean;
}

const groups = new WeakMap<Compiler, Sibling[]>();
let open: Sibling[] | undefined;

/**
 * The compilers of one array of configs, this one included. Call it from `apply`: webpack tells a compiler nothing
 * about the others, but it creates them all in one tick.
 */
export function siblingsOf(compiler: Compiler): Sibling[] {
  return memo(groups, compiler, () => {
    if (!open) {
      open = [];
      queueMicrotask(() => (open = undefined));
    }
    open.push({ compiler });
    return open;
  });
}
