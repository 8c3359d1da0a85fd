import { existsSync, lstatSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Compilation } from 'webpack';
import { publicPathOf } from '../../kit/compilation';
import { decodeUrl, isFile, relativePath, withoutQuery } from '../../shared/util';
import { writeWhole } from '../../shared/write-whole';

const SIDECAR = /\.(?:map|LICENSE\.txt)$/;

function readRecord(file: string): Record<string, unknown> {
  try {
    return { ...(JSON.parse(readFileSync(file, 'utf8')) as object) };
  } catch {
    return {};
  }
}

/** Tells the files that builds left in a folder from those that somebody put there. Only a record counts, and no file's looks. */
export class Provenance {
  /** The size of each file that a build wrote, and 'named' for one that the user has been told of. */
  private readonly record: Map<string, unknown>;
  /** What the last build's manifest has. A fresh clone may have that, and no record. */
  private readonly listed: Set<string>;

  /** Make it before the build writes, while the last build's manifest is still there. */
  constructor(
    compilation: Compilation,
    private readonly folder: string,
    private readonly recordFile: string,
  ) {
    this.record = new Map(Object.entries(readRecord(recordFile)));
    const manifest = existsSync(join(folder, 'entrypoints.json')) ? readRecord(join(folder, 'manifest.json')) : {};
    const prefix = publicPathOf(compilation);
    this.listed = new Set(
      Object.values(manifest).flatMap((url) =>
        typeof url === 'string' && url.startsWith(prefix) ? decodeUrl(withoutQuery(url.slice(prefix.length))) : [],
      ),
    );
  }

  wasBuilt(path: string): boolean {
    const name = relativePath(this.folder, path);
    const size = this.record.get(name);
    return typeof size === 'number' ? size === lstatSync(path).size : this.listed.has(name.replace(SIDECAR, ''));
  }

  /** Notes what is in the folder now, and gives those of the kept files that have not been named before. */
  note(written: Iterable<string>, kept: string[]): string[] {
    const nameOf = (path: string): string => relativePath(this.folder, path);
    const unnamed = kept.filter((path) => this.record.get(nameOf(path)) !== 'named');
    const sizes = [...written].filter(isFile).map((path) => [nameOf(path), statSync(path).size]);
    try {
      writeWhole(
        this.recordFile,
        JSON.stringify(Object.fromEntries([...sizes, ...kept.map((path) => [nameOf(path), 'named'])])),
      );
    } catch {
      // Without a record, more is kept and nothing is lost.
    }
    return unnamed;
  }
}
