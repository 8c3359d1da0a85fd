import { readdirSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { Compiler } from 'webpack';
import type { CopyPattern, Engine } from '../../engine/types';
import { usablePublicDir } from '../../kit/dev-server';

/** Hands the patterns to the engine, once the final output folder is known. */
export class CopyFilesPlugin {
  constructor(
    private readonly publicDir: string | undefined,
    private readonly patterns: CopyPattern[],
    private readonly templates: string[],
    private readonly engine: Engine,
  ) {}

  apply(compiler: Compiler): void {
    const patterns = [...this.patterns];
    const folder = usablePublicDir(this.publicDir, compiler.options.output.path!);
    const skipped = (path: string): boolean => this.templates.includes(resolve(path)) || basename(path) === '.DS_Store';
    // webpack warns of a pattern that copies nothing.
    const entries = folder ? readdirSync(folder, { recursive: true, withFileTypes: true }) : [];
    if (entries.some((entry) => !entry.isDirectory() && !skipped(resolve(entry.parentPath, entry.name))))
      patterns.unshift({ from: folder! });
    if (patterns.length) this.engine.copy(compiler, patterns, skipped);
  }
}
