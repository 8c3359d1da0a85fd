import { accessSync, constants, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { threadId } from 'node:worker_threads';
import { isFile, memo, realPath } from './util';

/** For a file that another process may read at any moment: it appears whole or not at all. */
export function writeWhole(file: string, text: string | Buffer): void {
  const partial = `${file}.${process.pid}.${threadId}`;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(partial, text);
  try {
    renameSync(partial, file);
  } catch (error) {
    rmSync(partial, { force: true });
    // Windows will not replace a file that another process has open, as when two of Jest's workers write one record.
    if (process.platform !== 'win32' || !isFile(file)) throw error;
  }
}

const standIns = new Map<string, string>();

/** A folder of the cache, or where that cannot be written, one that lasts as long as this process. */
export const writableFolder = (folder: string): string =>
  memo(standIns, folder, () => {
    try {
      mkdirSync(folder, { recursive: true });
      accessSync(folder, constants.W_OK);
      return folder;
    } catch {
      const temporary = realPath(mkdtempSync(join(tmpdir(), 'webpack-prefab-')));
      process.once('exit', () => rmSync(temporary, { recursive: true, force: true }));
      return temporary;
    }
  });
