import { extname, posix } from 'node:path';
import type { Compilation, WebpackPluginInstance } from 'webpack';
import type { Context } from 'webpack-prefab';

/** The prefix of emitted files' URLs, or '' where they are relative. */
export const urlPrefix = (compilation: Compilation): string =>
  compilation.getPath(compilation.outputOptions.publicPath ?? '', { hash: compilation.hash }).replace(/^auto$/, '');

/** Writes `asset-manifest.json`: each file's URL by its name without a hash, and the files that `main` starts with. */
export const assetManifest = ({ bundler, onAssets }: Context): WebpackPluginInstance =>
  onAssets(bundler.Compilation.PROCESS_ASSETS_STAGE_ANALYSE, (compilation) => {
    const prefix = urlPrefix(compilation) || './';
    const names = new Map<string, string>();
    for (const { name, files } of compilation.chunks)
      for (const file of name ? files : []) names.set(file, name + extname(file));

    const listed = compilation.getAssets().filter(({ info }) => !info.copied && !info.hotModuleReplacement);
    const files = listed
      .filter(({ name }) => !name.endsWith('.LICENSE.txt'))
      .map(({ name, info: { sourceFilename } }) => {
        const asset =
          sourceFilename && posix.join(posix.dirname(name), posix.basename(sourceFilename.replace(/[?#].*/s, '')));
        return [names.get(name) ?? asset ?? (name.endsWith('.map') ? posix.basename(name) : name), prefix + name];
      });
    const initial = compilation.entrypoints.get('main')?.getFiles() ?? [];
    const entrypoints = initial.filter((file) => listed.some(({ name, info }) => name === file && !info.development));
    const json = JSON.stringify({ files: Object.fromEntries(files), entrypoints }, null, 2);
    compilation.emitAsset('asset-manifest.json', new bundler.sources.RawSource(`${json}\n`), { minimized: true });
  });
