import type { Compiler } from 'webpack';
import { isInside, memo, realPath } from '../shared/util';

export interface CleanJob {
  folder: string;
  keeps(path: string): boolean;
  /** Given where the folder may hold other files than those of builds. */
  provenance?: {
    wasBuilt(path: string): boolean;
    note(written: string[], kept: string[]): string[];
  };
}

export interface Sibling {
  compiler: Compiler;
  /** When it was made. */
  began: number;
  /** All that it has written, in any of its builds. */
  everWritten: Set<string>;
  /** What it last decided to write, by absolute path. Unset until its first good build. */
  files?: Map<string, Buffer | undefined>;
  /** Set once it has written to a folder that it wants cleaned. */
  clean?: CleanJob;
  /** Whether its first good build is on disk. */
  written?: boolean;
}

/** The compilers that have been made and have not finished. */
const pending = new Set<WeakRef<Compiler>>();
const groups = new WeakMap<Compiler, Sibling[]>();

const folderOf = (compiler: Compiler): string => realPath(compiler.options.output.path!);

/** Whether one's output folder is, or lies in, the other's. */
export const shareOutput = (a: Compiler, b: Compiler): boolean =>
  isInside(folderOf(a), folderOf(b)) || isInside(folderOf(b), folderOf(a));

/**
 * The compilers that write to this one's folder at the same time, as the configs of one array may, this one included.
 * Call it first from `apply`. The list grows as later ones are made.
 */
export function siblingsOf(compiler: Compiler): Sibling[] {
  return memo(groups, compiler, () => {
    const self: Sibling = { compiler, began: Date.now() + 1, everWritten: new Set() };
    const group: Sibling[] = [];
    for (const reference of pending) {
      const other = reference.deref();
      if (!other) pending.delete(reference);
      if (!other || !shareOutput(compiler, other)) continue;
      const theirs = groups.get(other)!;
      group.push(theirs.find((sibling) => sibling.compiler === other)!);
      theirs.push(self);
    }
    const reference = new WeakRef(compiler);
    const leave = (): void => void pending.delete(reference);
    pending.add(reference);
    for (const hook of [compiler.hooks.watchClose, compiler.hooks.shutdown]) hook.tap('PrefabSiblings', leave);
    for (const hook of [compiler.hooks.done, compiler.hooks.failed])
      hook.tap('PrefabSiblings', () => void (compiler.watchMode || leave()));
    return [...group, self];
  });
}
