import { existsSync, readdirSync } from 'node:fs';
import { basename, join, sep } from 'node:path';
import type { Compilation, Compiler } from 'webpack';
import { STAGES } from '../../engine/stages';
import { addError, engineOf, findSources, outputFolder } from '../../kit/compilation';
import { siblingsOf, type Sibling } from '../../kit/siblings';
import { globMatcher } from '../../shared/glob';
import { digest, isInside, realPath, relativePath, toArray, toPosix } from '../../shared/util';
import { Provenance } from './provenance';

export type Keep = string | RegExp | ((path: string) => boolean);

interface Settings {
  root: string;
  publicDir: string | undefined;
  keep: Keep[];
  cacheFolder: string;
  /** Whether to empty the folder, wherever it is. */
  forced: boolean;
}

/** Nobody keeps their own files in these. */
const PLAIN_FOLDERS = ['dist', 'dist-ssr'];

function keeps(keep: Keep, folder: string, path: string): boolean {
  if (typeof keep === 'function') return keep(path);
  if (keep instanceof RegExp) return path.search(keep) >= 0;
  const name = toPosix(keep).replace(/^\.\/|\/$/g, '');
  return path === name || globMatcher(folder, [name])(path);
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
  constructor(private readonly settings: Settings) {}

  apply(compiler: Compiler): void {
    const { output } = compiler.options;
    const merged = output.clean;
    if (merged === false || (typeof merged === 'object' && merged.dry)) return;
    output.clean = false;
    const keep = [...this.settings.keep, ...toArray(typeof merged === 'object' ? (merged.keep as Keep) : undefined)];
    const siblings = siblingsOf(compiler);
    const asked = this.settings.forced || merged !== undefined;
    const cleans = (folder: string): boolean => asked || isInside(this.settings.root, folder);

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
    compiler.hooks.emit.tap('PrefabClean', (compilation) => {
      const { root, cacheFolder } = this.settings;
      const folder = outputFolder(compilation);
      self.clean = undefined;
      if (!engineOf(compiler).writesToDisk(compiler) || compilation.errors.length || !cleans(folder)) return;
      const onlyBuilds = asked || PLAIN_FOLDERS.some((name) => isInside(join(root, name), folder));
      const record = join(cacheFolder, 'written', `${digest(folder, 16)}.json`);
      self.clean = {
        folder,
        keeps: (path) => keep.some((rule) => keeps(rule, folder, path)),
        provenance: onlyBuilds ? undefined : new Provenance(compilation, folder, record),
      };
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
    const isThere = (file: string): boolean => file.startsWith(folder + sep) && !isOutput(file) && existsSync(file);
    const [source] = existsSync(folder) ? findSources(compilation, isThere) : [];
    if (source) return `holds the source ${relativePath(root, source)}`;
    if (cleans && (folder.split(sep).includes('.git') || holdsRepository(folder))) return 'is or contains a .git';
    return undefined;
  }
}
