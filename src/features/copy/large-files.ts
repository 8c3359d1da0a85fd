// Rspack holds three copies of what it emits. So for a very large file it gets a few bytes, and the file is copied over those.

import { copyFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Compiler } from 'webpack';
import { STAGES } from '../../engine/stages';
import { engineOf, outputFolder } from '../../kit/compilation';
import { isFile } from '../../shared/util';

const LARGE = 100_000_000;

export interface StandIn {
  /** Changes whenever the file does. */
  content: Buffer;
  info: { standsFor: string; sizeOnDisk: number };
}

export async function standInFor(compiler: Compiler, file: string): Promise<StandIn | undefined> {
  const engine = engineOf(compiler);
  if (engine.name !== 'rspack' || !engine.writesToDisk(compiler) || !isFile(file)) return undefined;
  const { size, mtimeMs } = await stat(file);
  return size < LARGE
    ? undefined
    : { content: Buffer.from(`${size} ${mtimeMs}`), info: { standsFor: file, sizeOnDisk: size } };
}

export function replaceStandIns(compiler: Compiler): void {
  // The stand-in that is on disk tells that the file has changed, or was never copied.
  compiler.hooks.afterEmit.tapPromise(
    { name: 'PrefabCopy', stage: STAGES.afterEmit.largeFiles },
    async (compilation) => {
      for (const { name, info } of compilation.getAssets().filter((asset) => asset.info.standsFor)) {
        const target = join(outputFolder(compilation), name);
        if ((await stat(target)).size !== info.sizeOnDisk) await copyFile(info.standsFor as string, target);
      }
    },
  );
}
