import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Compilation, Compiler } from 'webpack';
import { onAssets, shippedAssets } from '../../kit/compilation';
import { glob } from '../../shared/glob';
import { digest, relativePath, withoutQuery } from '../../shared/util';

export interface ManifestSettings {
  name: string;
  versions: boolean;
  /** Globs of files that the build does not write. */
  more: string[];
}

/** The content of each file that a template may ask `mix()` for. */
function listedFiles(compilation: Compilation, more: string[]): [name: string, read: () => Buffer][] {
  const { context, outputPath } = compilation.compiler;
  const ofChunks = new Set([...compilation.chunks].flatMap(({ name, files }) => (name ? [...files] : [])));
  const others = (more.length ? glob(context, more) : []).map((path) => join(context, path));
  compilation.fileDependencies.addAll(others);
  const built = shippedAssets(compilation).filter(({ name, info }) => ofChunks.has(name) || info.copied || info.joined);
  return [
    ...others.map((file): [string, () => Buffer] => [relativePath(outputPath, file), () => readFileSync(file)]),
    ...built.map(({ name, source }): [string, () => Buffer] => [withoutQuery(name), () => source.buffer()]),
  ];
}

export function writeMixManifest(compiler: Compiler, { name, versions, more }: ManifestSettings): void {
  onAssets(compiler, 'manifest', (compilation) => {
    const urls = listedFiles(compilation, more)
      .filter(([path]) => !path.startsWith('../'))
      .map(([path, read]) => [`/${path}`, `/${path}${versions ? `?id=${digest(read(), 32)}` : ''}`]);
    const json = `${JSON.stringify(Object.fromEntries(urls.sort()), null, 4)}\n`;
    compilation.emitAsset(name, new compiler.webpack.sources.RawSource(json), { minimized: true });
  });
}
