import type { Compiler } from 'webpack';
import { onAssets, shippedAssets } from '../../kit/compilation';
import { isCss } from '../../shared/file-types';
import { gzipSize, moduleSizes } from './sizes';
import { renderTreemap } from './treemap';

export class AnalyzePlugin {
  constructor(private readonly filename: string) {}

  apply(compiler: Compiler): void {
    onAssets(compiler, 'analyze', async (compilation) => {
      const files = shippedAssets(compilation).flatMap(({ name, source }) => {
        const chunk = [...compilation.chunks].find((candidate) => candidate.files.has(name));
        return chunk ? [{ name, bytes: source.buffer(), modules: moduleSizes(compilation, [chunk], isCss(name)) }] : [];
      });
      const measured = await Promise.all(
        files.map(async ({ bytes, ...file }) => ({ ...file, size: bytes.length, gzip: await gzipSize(bytes) })),
      );
      compilation.emitAsset(this.filename, new compiler.webpack.sources.RawSource(renderTreemap(measured)), {
        minimized: true,
      });
    });
  }
}
