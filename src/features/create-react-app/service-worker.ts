import type { Compiler } from 'webpack';
import { onAssets, publicPathOf, shippedAssets, textOf } from '../../kit/compilation';
import { digest, escapeRequest } from '../../shared/util';

const FILE = 'service-worker.js';
const MARK = /\bself\.__WB_MANIFEST\b/g;
const MAX_BYTES = 5 * 1024 * 1024;

/** Builds a service worker as one file, and writes the list of files to precache where Workbox expects it. */
export function buildServiceWorker(compiler: Compiler, source: string): void {
  const options = { name: 'service-worker', filename: FILE, chunkLoading: false, asyncChunks: false } as const;
  new compiler.webpack.EntryPlugin(compiler.context, escapeRequest(source), options).apply(compiler);
  onAssets(compiler, 'precache', (compilation) => {
    const worker = compilation.getAsset(FILE);
    if (!worker) return;
    const list = shippedAssets(compilation)
      .filter(
        ({ name, info, source }) =>
          name !== FILE && !info.copied && !name.includes('LICENSE') && source.size() <= MAX_BYTES,
      )
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .map(({ name, info, source }) => ({
        url: publicPathOf(compilation) + name,
        revision: info.immutable ? null : digest(source.buffer(), 16),
      }));
    const code = textOf(worker).replace(MARK, () => JSON.stringify(list));
    compilation.updateAsset(FILE, new compiler.webpack.sources.RawSource(code));
  });
}
