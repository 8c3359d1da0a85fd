import { randomUUID } from 'node:crypto';
import { readFileSync, statSync, writeFileSync, type Stats as FileStats } from 'node:fs';
import { dirname } from 'node:path';
import { digest } from '../../shared/util';

/** A tool is code that shapes every result, such as the config or a loader. An input is watched by the bundler too. */
export type Role = 'tool' | 'input';
type Entry = [role: Role, size: number, mtime: number, ctime: number, hash: string];

/** Larger tools are native binaries, which are told apart by their size. */
const MAX_HASHED_TOOL = 4_000_000;
/** A file whose two times differ by more has had its time set by hand. */
const SAME_MOMENT = 2000;

function statOf(path: string): FileStats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

const hashOf = (path: string, role: Role, { size }: FileStats): string =>
  role === 'tool' && size > MAX_HASHED_TOOL ? 'large' : digest(readFileSync(path), 16, 'base64url');

/** Whether a file or a folder's list has changed since then. Some disks count in seconds, and the rest lag a tick. */
export function changedSince(path: string, time: number, folders: boolean): boolean {
  const own = statOf(path);
  const stats = own ?? (folders ? undefined : statOf(dirname(path)));
  if (!stats || (own?.isDirectory() && !folders)) return false;
  return stats.ctimeMs > time - (stats.ctimeMs % 1000 ? 5 : 2000);
}

/**
 * What one cache was made from, for the changes that the bundler does not see: those to tools, and those that leave a
 * file's time as it was. Any of them starts a new generation, which is part of the cache's version.
 */
export class Ledger {
  generation = '';
  /** Why the last generation ended. */
  reason: string | undefined;
  private entries = new Map<string, Entry>();
  private unsaved = false;
  private spoilt: string | undefined;

  constructor(private readonly file: string) {
    try {
      const saved = JSON.parse(readFileSync(file, 'utf8')) as {
        generation: string;
        reason?: string;
        entries: [string, Entry][];
      };
      this.generation = saved.generation;
      this.entries = new Map(saved.entries);
      this.reason = saved.reason ?? this.findChange();
    } catch {
      this.reason = 'this is its first build';
    }
    if (!this.reason) return;
    this.generation = randomUUID();
    this.entries.clear();
    this.unsaved = true;
  }

  private findChange(): string | undefined {
    for (const [path, [role, size, mtime, ctime, hash]] of this.entries) {
      const stats = statOf(path);
      if (stats?.size === size && stats.mtimeMs === mtime && stats.ctimeMs === ctime) continue;
      this.entries.delete(path);
      this.unsaved = true;
      if (role === 'input' && stats?.mtimeMs !== mtime) continue;
      if (!stats?.isFile() || stats.size !== size || hashOf(path, role, stats) !== hash) return `${path} changed`;
      this.entries.set(path, [role, size, stats.mtimeMs, stats.ctimeMs, hash]);
    }
    return undefined;
  }

  has = (path: string): boolean => this.entries.has(path);
  hasTool = (path: string): boolean => this.entries.get(path)?.[0] === 'tool';

  /** A tool stays as it was first seen, since that is the code which runs. */
  record(path: string, role: Role): void {
    const stats = this.hasTool(path) ? undefined : statOf(path);
    if (!stats?.isFile()) return;
    const needsHash = role === 'tool' || Math.abs(stats.ctimeMs - stats.mtimeMs) > SAME_MOMENT;
    this.entries.set(path, [
      role,
      stats.size,
      stats.mtimeMs,
      stats.ctimeMs,
      needsHash ? hashOf(path, role, stats) : '',
    ]);
    this.unsaved = true;
  }

  /** Has the next build start afresh. */
  spoil(reason: string): void {
    this.spoilt = reason;
    this.unsaved = true;
  }

  save(): void {
    if (!this.unsaved) return;
    this.unsaved = false;
    writeFileSync(
      this.file,
      JSON.stringify({ generation: this.generation, reason: this.spoilt, entries: [...this.entries] }),
    );
  }
}
