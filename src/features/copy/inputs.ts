// What is copied or joined may be a source, or a file that this very build writes.

import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import type { Asset, Compilation } from 'webpack';
import { isInside, relativePath } from '../../shared/util';
import { findFiles, type Found } from './files';

export const builtAt = (compilation: Compilation, file: string): Readonly<Asset> | undefined =>
  isInside(compilation.compiler.outputPath, file)
    ? compilation.getAsset(relativePath(compilation.compiler.outputPath, file))
    : undefined;

export function findInputs(compilation: Compilation, from: string): Found {
  const { context, outputPath } = compilation.compiler;
  const path = resolve(context, from);
  if (builtAt(compilation, path)) return { base: undefined, files: [[path, basename(path)]] };
  const { base, files } = findFiles(context, from);
  if (base && !existsSync(base)) compilation.missingDependencies.add(base);
  // Watching a folder that holds the output would rebuild without end.
  else if (base && !isInside(base, outputPath)) compilation.contextDependencies.add(base);
  return { base, files };
}

export async function readInput(compilation: Compilation, file: string): Promise<Buffer> {
  const built = builtAt(compilation, file);
  if (!built) compilation.fileDependencies.add(file);
  return built ? built.source.buffer() : readFile(file);
}
