// Mix names an image by its base name alone, so two may get one name, or the name of a file that somebody put in public/.

import { hash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Asset, Compilation, WebpackPluginInstance } from 'webpack';
import type { Context } from 'webpack-prefab';
import { replaceInCode } from './resource-root';

const pathOf = ({ name }: Asset): string => name.replace(/[?#].*/, '');
const digestOf = (content: Buffer): string => hash('sha256', content).slice(0, 8);

function write(file: string, content: string | Buffer): void {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content);
}

/** Of several files with one name, the one that is there already keeps it, or else the first by its source's path. */
function separate(compilation: Compilation, assets: Asset[], onDisk: (asset: Asset) => string | undefined): Asset[] {
  const holders = new Map<string, Asset>();
  const rank = (asset: Asset): string =>
    `${Number(onDisk(asset) !== digestOf(asset.source.buffer()))}${asset.info.sourceFilename}`;
  for (const asset of assets.toSorted((a, b) => (rank(a) < rank(b) ? -1 : 1))) {
    const holder = holders.get(pathOf(asset).toLowerCase());
    if (!holder) holders.set(pathOf(asset).toLowerCase(), asset);
    if (!holder || holder.source.buffer().equals(asset.source.buffer())) continue;
    const name = asset.name.replace(/\.\w+(?=\?)/, `.${digestOf(asset.source.buffer())}$&`);
    replaceInCode(compilation, asset.name.replace(/#.*/, ''), name.replace(/#.*/, ''));
    compilation.renameAsset(asset.name, name);
  }
  return [...holders.values()];
}

export const avoidClashes = ({ bundler, onAssets, cacheFolder }: Context): WebpackPluginInstance =>
  onAssets(bundler.Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_COUNT, (compilation) => {
    const assets = compilation
      .getAssets()
      .filter(({ name, info }) => info.sourceFilename && !info.copied && /^(?:images|fonts)\/.*\?/.test(name));
    if (!assets.length) return;
    const fileOf = (asset: Asset): string => join(compilation.compiler.outputPath, pathOf(asset));
    const onDisk = (asset: Asset): string | undefined =>
      existsSync(fileOf(asset)) ? digestOf(readFileSync(fileOf(asset))) : undefined;
    const folder = join(cacheFolder, 'mix');
    // An empty file for each content that a build has written.
    for (const asset of separate(compilation, assets, onDisk)) {
      const [there, own] = [onDisk(asset), digestOf(asset.source.buffer())];
      if (there && there !== own && !existsSync(join(folder, 'written', there))) {
        const kept = join(folder, 'replaced', there, pathOf(asset));
        write(kept, readFileSync(fileOf(asset)));
        const message = `${asset.info.sourceFilename} replaces ${pathOf(asset)}, which no build is known to have written. The old file is kept as ${kept}. If you need both, rename one.`;
        compilation.warnings.push(new bundler.WebpackError(message));
      }
      try {
        write(join(folder, 'written', own), '');
      } catch {
        // Without a cache folder, the next edit of this image gets the warning too.
      }
    }
  });
