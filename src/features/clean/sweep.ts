import { existsSync, lstatSync, readdirSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { logger } from '../../kit/compilation';
import { siblingsOf, type CleanJob, type Sibling } from '../../kit/siblings';
import { ancestors, isInside, memo, relativePath } from '../../shared/util';

const MAX_NAMED = 10;

/**
 * A disk that ignores case writes `logo.png` into the `Logo.png` that is there. That file would look stale, and a server that
 * minds case would not find it. So it is renamed, as are folders.
 */
function matchCase(folder: string, written: string[]): void {
  const wanted = new Set(written.flatMap((file) => ancestors(file).filter((path) => path.length > folder.length)));
  const listings = new Map<string, Set<string>>();
  for (const path of [...wanted].sort()) {
    const names = memo(
      listings,
      dirname(path),
      () => new Set(existsSync(dirname(path)) ? readdirSync(dirname(path)) : []),
    );
    if (names.has(basename(path)) || !existsSync(path)) continue;
    const other = [...names].find((name) => name.toLowerCase() === basename(path).toLowerCase());
    if (!other) continue;
    // In one step, some disks take it for no change.
    renameSync(join(dirname(path), other), `${path}.${process.pid}`);
    renameSync(`${path}.${process.pid}`, path);
  }
}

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
  const current = new Set(written);
  matchCase(folder, written);
  const spared = (path: string): boolean =>
    current.has(path) ||
    sharing.some(({ clean }) => clean && isInside(clean.folder, path) && clean.keeps(relativePath(clean.folder, path)));
  const ourEarlier = (path: string): boolean => sharing.some((sibling) => sibling.everWritten.has(path));
  const began = Math.min(...sharing.map((sibling) => sibling.began));

  const others = listFiles(folder, spared).filter((path) => {
    const stats = lstatSync(path);
    // A link that the build writes through stays, and so does what a plugin has written by itself.
    if (stats.isSymbolicLink() && [...current].some((file) => file.startsWith(path + sep))) return false;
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
