import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Compilation, Compiler } from 'webpack';
import { addError, onAssets } from '../../kit/compilation';
import { checkTypes, type Verdict } from './check';
import type { CheckSettings } from './commands';

/** Time for a page to fetch its hot update, before the check takes a core or an error holds updates back. */
const HEAD_START = 200;

function report(compilation: Compilation, { errors, warnings }: Verdict): void {
  for (const error of errors) addError(compilation, error);
  for (const warning of warnings) addError(compilation, warning, 'warnings');
}

export class TypeCheckPlugin {
  readonly reportsOnly = true;

  constructor(private readonly settings: CheckSettings) {}

  apply(compiler: Compiler): void {
    this.besideBuilds(compiler);
    this.afterRebuilds(compiler);
  }

  private besideBuilds(compiler: Compiler): void {
    const closed = new AbortController();
    let began = 0;
    let running: Promise<Verdict> | undefined;
    compiler.hooks.run.tap('PrefabTypeCheck', () => {
      began = Date.now();
      running = checkTypes(this.settings, closed.signal);
    });
    compiler.hooks.shutdown.tap('PrefabTypeCheck', () => closed.abort());
    onAssets(compiler, 'typeCheck', async (compilation) => {
      if (!running || compiler.watchMode) return;
      const verdict = await running;
      // The build itself writes the declarations of CSS modules.
      const isNew = (file: string): boolean => (statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0) > began;
      const outdated = verdict.errors.length > 0 && verdict.files.some(isNew);
      report(compilation, outdated ? await checkTypes(this.settings, closed.signal) : verdict);
    });
  }

  /** A build with errors gives no hot update. So a rebuild goes out without them, and one more follows to show them. */
  private afterRebuilds(compiler: Compiler): void {
    let pending = new AbortController();
    let verdict: Verdict | undefined;
    let files: string[] = [];
    let showing = false;

    compiler.hooks.watchRun.tap('PrefabTypeCheck', () => {
      pending.abort();
      if (compiler.modifiedFiles?.size || compiler.removedFiles?.size) verdict = undefined;
    });
    for (const hook of [compiler.hooks.watchClose, compiler.hooks.shutdown])
      hook.tap('PrefabTypeCheck', () => pending.abort());
    onAssets(compiler, 'typeCheck', (compilation) => {
      // A file of types alone is no module.
      compilation.fileDependencies.addAll(files);
      if (showing && verdict) report(compilation, verdict);
    });

    const follow = async (watched: Set<string>, { signal }: AbortController): Promise<void> => {
      await sleep(HEAD_START);
      const found = signal.aborted ? undefined : (verdict ?? (await checkTypes(this.settings, signal)));
      if (signal.aborted || !found) return;
      verdict = found;
      files = [...new Set([...files, ...found.files])];
      showing = found.errors.length + found.warnings.length > 0 || found.files.some((file) => !watched.has(file));
      if (showing) compiler.watching?.invalidate();
    };
    compiler.hooks.done.tap('PrefabTypeCheck', ({ compilation }) => {
      const shown = showing && verdict;
      showing = false;
      if (compiler.watchMode && !shown)
        void follow(new Set(compilation.fileDependencies), (pending = new AbortController()));
    });
  }
}
