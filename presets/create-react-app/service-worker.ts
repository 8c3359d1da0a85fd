import { hash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { WebpackPluginInstance } from 'webpack';
import type { Context } from 'webpack-prefab';
import { urlPrefix } from './asset-manifest';

const SOURCES = ['mjs', 'js', 'ts', 'tsx', 'jsx'].map((end) => `./src/service-worker.${end}`);
const FILE = 'service-worker.js';
const MARK = /\bself\.__WB_MANIFEST\b/g;
const MAX_BYTES = 5 * 1024 * 1024;

/** Builds a service worker as one file, and writes the list of files to precache where Workbox expects it. */
export function serviceWorker({ root, mode, bundler, onAssets }: Context): WebpackPluginInstance[] {
  const request = SOURCES.find((file) => existsSync(join(root, file)));
  if (!request || mode !== 'production') return [];
  const options = { name: 'service-worker', filename: FILE, chunkLoading: false, asyncChunks: false } as const;
  // Every file that it lists is final by then, and no manifest has listed the worker yet.
  const precache = onAssets(bundler.Compilation.PROCESS_ASSETS_STAGE_ANALYSE - 1, (compilation) => {
    const worker = compilation.getAsset(FILE);
    if (!worker) return;
    const list = compilation
      .getAssets()
      .filter(({ info }) => !info.copied && !info.development && !info.hotModuleReplacement)
      .filter(({ name, source }) => name !== FILE && !name.includes('LICENSE') && source.size() <= MAX_BYTES)
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .map(({ name, info, source }) => ({
        url: urlPrefix(compilation) + name,
        revision: info.immutable ? null : hash('sha256', source.buffer()).slice(0, 16),
      }));
    const code = worker.source
      .source()
      .toString()
      .replace(MARK, () => JSON.stringify(list));
    compilation.updateAsset(FILE, new bundler.sources.RawSource(code));
  });
  return [new bundler.EntryPlugin(root, request, options), precache];
}
