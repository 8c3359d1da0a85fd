import { readdirSync } from 'node:fs';
import { basename, extname, posix, resolve } from 'node:path';
import type { Compiler } from 'webpack';
import type { CopyPattern } from '../../engine/types';
import { usablePublicDir } from '../../kit/dev-server';
import { isFile } from '../../shared/util';

/** Hands the patterns to webpack's own CopyPlugin, once the final output folder is known. */
export class CopyFilesPlugin {
  constructor(
    private readonly publicDir: string | undefined,
    private readonly patterns: CopyPattern[],
    private readonly templates: string[],
  ) {}

  apply(compiler: Compiler): void {
    const { CopyPlugin, Compilation } = compiler.webpack;
    const info = { minimized: true };
    const patterns: ConstructorParameters<typeof CopyPlugin>[0]['patterns'] = this.patterns.map(
      ({ from, to = '', transform }) => {
        const renames = isFile(resolve(compiler.context, from)) && extname(to) !== '' && !to.endsWith('/');
        return {
          from,
          ...(renames ? { to: posix.dirname(to), filename: posix.basename(to) } : to && { to }),
          info,
          // webpack would cache by the function's text, which does not show what it closes over.
          ...(transform && { transform: { transformer: transform, cache: false } }),
        };
      },
    );

    const folder = usablePublicDir(this.publicDir, compiler.options.output.path!);
    const skipped = (path: string): boolean => this.templates.includes(resolve(path)) || basename(path) === '.DS_Store';
    // webpack warns of a pattern that copies nothing.
    const entries = folder ? readdirSync(folder, { recursive: true, withFileTypes: true }) : [];
    if (entries.some((entry) => !entry.isDirectory() && !skipped(resolve(entry.parentPath, entry.name))))
      patterns.unshift({ from: folder!, info });
    if (!patterns.length) return;

    new CopyPlugin({ patterns, stage: Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_HASH + 1 }).apply(compiler);
    compiler.hooks.thisCompilation.tap('PrefabCopy', (compilation) => {
      CopyPlugin.getCompilationHooks(compilation).ignore.tap('PrefabCopy', (path) => skipped(path) || undefined);
    });
  }
}
