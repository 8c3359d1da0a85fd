import { existsSync, lstatSync, readdirSync, rmdirSync, rmSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { logger } from '../../kit/compilation';
import { siblingsOf, type CleanJob, type Sibling } from '../../kit/siblings';
import { isInside, relativePath } from '../../shared/util';

const MAX_NAMED = 10;

/** On a disk that ignores case, `Logo.png` may be the `logo.png` that was just written. */
const fold = (path: string): string => (process.platform === 'linux' ? path : path.toLowerCase());

/** Every file and link that is not spared. A link is never followed. */
function listFiles(folder: string, spared: (path: string) => boolean): string[] {
  const entries = existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : [];
  return entries.flatMap((entry) => {
    const path = join(folder, entry.name);
    if (spared(path)) return [];
    return entry.isDirectory() ? listFiles(path, spared) : path;
  });
}

function remove(path: string, top: string): void {
  rmSync(path, { force: true });
  for (let folder = dirname(path); folder !== top && !readdirSync(folder).length; folder = dirname(folder))
    rmdirSync(folder);
}

function sweep({ compiler }: Sibling, { folder, provenance }: CleanJob, sharing: Sibling[]): void {
  const written = sharing.flatMap((sibling) => [...sibling.files!.keys()]);
  const current = new Set(written.map(fold));
  const spared = (path: string): boolean =>
    current.has(fold(path)) ||
    sharing.some(({ clean }) => clean && isInside(clean.folder, path) && clean.keeps(relativePath(clean.folder, path)));
  const ourEarlier = (path: string): boolean => sharing.some((sibling) => sibling.everWritten.has(path));
  const began = Math.min(...sharing.map((sibling) => sibling.began));

  const others = listFiles(folder, spared).filter((path) => {
    const stats = lstatSync(path);
    // A link that the build writes through stays, and so does what a plugin has written by itself.
    if (stats.isSymbolicLink() && [...current].some((file) => file.startsWith(fold(path) + sep))) return false;
    return stats.ctimeMs <= began || ourEarlier(path);
  });
  const stale = new Set(others.filter((path) => !provenance || ourEarlier(path) || provenance.wasBuilt(path)));
  for (const path of stale) {
    remove(path, folder);
    logger(compiler).debug(`Clean removed ${relativePath(compiler.context, path)}.`);
  }

  const kept =
    provenance?.note(
      written,
      others.filter((path) => !stale.has(path)),
    ) ?? [];
  if (!kept.length) return;
  const names = kept.slice(0, MAX_NAMED).map((path) => relativePath(compiler.context, path));
  const more = kept.length > MAX_NAMED ? ` and ${kept.length - MAX_NAMED} more` : '';
  logger(compiler).warn(
    `Kept ${names.join(', ')}${more}, which no build is known to have written. Set clean: true to empty the folder.`,
  );
}

/** Cleans each folder that is waiting for it, once every config that writes there has built. */
export function cleanReadyFolders(siblings: Sibling[]): void {
  for (const sibling of siblings) {
    const sharing = siblingsOf(sibling.compiler);
    if (sibling.clean && sharing.every(({ written }) => written)) sweep(sibling, sibling.clean, sharing);
  }
}
