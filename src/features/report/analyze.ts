import type { Compiler } from 'webpack';
import type { Engine } from '../../engine/types';
import { onAssets, shippedAssets } from '../../kit/compilation';
import { isCss } from '../../shared/file-types';
import { gzipSize, moduleSizes } from './sizes';
import { renderTreemap } from './treemap';

export class AnalyzePlugin {
  constructor(
    private readonly filename: string,
    private readonly engine: Engine,
  ) {}

  apply(compiler: Compiler): void {
    onAssets(compiler, 'analyze', async (compilation) => {
      const files = shippedAssets(compilation).flatMap(({ name, source }) => {
        const chunk = [...compilation.chunks].find((candidate) => candidate.files.has(name));
        return chunk
          ? [{ name, bytes: source.buffer(), modules: moduleSizes(this.engine, compilation, [chunk], isCss(name)) }]
          : [];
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
