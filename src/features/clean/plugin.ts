import { existsSync, readdirSync, rmdirSync, rmSync } from 'node:fs';
import { basename, join, sep } from 'node:path';
import type { Compilation, Compiler } from 'webpack';
import { STAGES } from '../../engine/stages';
import type { Engine } from '../../engine/types';
import { addError, logger, outputFolder, sourceFiles } from '../../kit/compilation';
import { siblingsOf, type Sibling } from '../../kit/siblings';
import { isInside, realPath, relativePath, toArray } from '../../shared/util';

export type Keep = string | RegExp | ((path: string) => boolean);

interface Settings {
  root: string;
  publicDir: string | undefined;
  keep: Keep[];
  /** Whether to clean a folder outside `root`. */
  forced: boolean;
}

function keeps(keep: Keep, path: string): boolean {
  if (typeof keep === 'function') return keep(path);
  if (keep instanceof RegExp) return path.search(keep) >= 0;
  const picomatch = require('picomatch') as (glob: string, options: object) => (path: string) => boolean;
  const name = keep.replace(/^\.\/|\/$/g, '');
  return path === name || picomatch(name, { dot: true })(path);
}

function holdsRepository(folder: string): boolean {
  const entries = existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : [];
  return entries.some(
    (entry) => entry.name === '.git' || (entry.isDirectory() && holdsRepository(join(folder, entry.name))),
  );
}

/**
 * Removes stale files once the new ones are written. webpack's own `output.clean` deletes first, and cannot wait
 * for the other configs that share the folder.
 */
export class CleanPlugin {
  constructor(
    private readonly settings: Settings,
    private readonly engine: Engine,
  ) {}

  apply(compiler: Compiler): void {
    const { output } = compiler.options;
    const merged = output.clean;
    if (merged === false || (typeof merged === 'object' && merged.dry)) return;
    output.clean = false;
    const keep = [...this.settings.keep, ...toArray(typeof merged === 'object' ? (merged.keep as Keep) : undefined)];
    const siblings = siblingsOf(compiler);
    const cleans = (folder: string): boolean =>
      this.settings.forced || merged !== undefined || isInside(this.settings.root, folder);

    compiler.hooks.shouldEmit.tap({ name: 'PrefabClean', stage: STAGES.shouldEmit.refuseOutDir }, (compilation) => {
      const folder = outputFolder(compilation);
      const danger = this.findDanger(compilation, folder, cleans(folder), siblings);
      if (!danger) return undefined;
      addError(
        compilation,
        `"outDir" is ${folder}, which ${danger}, so cleaning it would delete your work. Nothing was written. ` +
          'Choose another "outDir", or set clean: false.',
      );
      return false;
    });

    const self = siblings.find((sibling) => sibling.compiler === compiler)!;
    compiler.hooks.afterEmit.tap('PrefabClean', (compilation) => {
      const folder = outputFolder(compilation);
      if (!this.engine.writesToDisk(compiler) || compilation.errors.length || !cleans(folder)) return;
      self.clean = { folder, keeps: (path) => keep.some((rule) => keeps(rule, path)) };
    });
  }

  private findDanger(
    compilation: Compilation,
    folder: string,
    cleans: boolean,
    siblings: Sibling[],
  ): string | undefined {
    const { root, publicDir } = this.settings;
    if (isInside(folder, root)) return 'is or contains the project root';
    if (publicDir && existsSync(publicDir) && isInside(folder, realPath(publicDir))) {
      return `is or contains the public folder, ${basename(publicDir)}/`;
    }
    const isOutput = (file: string): boolean => siblings.some((sibling) => sibling.files?.has(file));
    const source = [...sourceFiles(compilation)].find(
      (file) => file.startsWith(folder + sep) && !isOutput(file) && existsSync(file),
    );
    if (source) return `holds the source ${relativePath(root, source)}`;
    if (cleans && (folder.split(sep).includes('.git') || holdsRepository(folder))) return 'is or contains a .git';
    return undefined;
  }
}

/** Cleans each folder that is waiting for it, once every config that writes there has built. */
export function cleanReadyFolders(siblings: Sibling[]): void {
  for (const { clean, compiler } of siblings) {
    if (!clean) continue;
    const sharing = siblingsOf(compiler);
    if (sharing.some((sibling) => !sibling.written)) continue;
    // On a disk that ignores case, `Logo.png` may be the `logo.png` that was just written.
    const fold = (path: string): string => (process.platform === 'linux' ? path : path.toLowerCase());
    const current = new Set(sharing.flatMap((sibling) => [...sibling.files!.keys()].map(fold)));
    const spared = (path: string): boolean =>
      current.has(fold(path)) ||
      sharing.some(
        ({ clean: rule }) => rule && isInside(rule.folder, path) && rule.keeps(relativePath(rule.folder, path)),
      );
    const removed = sweep(clean.folder, spared, (path) =>
      [...current].some((file) => file.startsWith(fold(path) + sep)),
    );
    for (const path of removed) logger(compiler).debug(`Clean removed ${relativePath(compiler.context, path)}.`);
  }
}

/** Gives the files that it removed. A symbolic link is removed, never followed; one that the build writes through stays. */
function sweep(folder: string, spared: (path: string) => boolean, inUse: (path: string) => boolean): string[] {
  const entries = existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : [];
  return entries.flatMap((entry) => {
    const path = join(folder, entry.name);
    if (spared(path) || (entry.isSymbolicLink() && inUse(path))) return [];
    if (!entry.isDirectory()) {
      rmSync(path, { force: true });
      return path;
    }
    const removed = sweep(path, spared, inUse);
    if (!readdirSync(path).length && !inUse(path)) rmdirSync(path);
    return removed;
  });
}
