import { extname, posix } from 'node:path';
import type { Compiler } from 'webpack';
import { initialFiles, onAssets, publicPathOf } from '../../kit/compilation';
import { withoutQuery } from '../../shared/util';

/** Writes `asset-manifest.json`: each file's URL by its name without a hash, and the files that `main` starts with. */
export function writeAssetManifest(compiler: Compiler): void {
  onAssets(compiler, 'manifest', (compilation) => {
    const prefix = publicPathOf(compilation) || './';
    const names = new Map<string, string>();
    for (const { name, files } of compilation.chunks)
      for (const file of name ? files : []) names.set(file, name + extname(file));

    const listed = compilation.getAssets().filter(({ info }) => !info.copied && !info.hotModuleReplacement);
    const files = listed
      .filter(({ name }) => !name.endsWith('.LICENSE.txt'))
      .map(({ name, info: { sourceFilename } }) => {
        const asset = sourceFilename && posix.join(posix.dirname(name), posix.basename(withoutQuery(sourceFilename)));
        return [names.get(name) ?? asset ?? (name.endsWith('.map') ? posix.basename(name) : name), prefix + name];
      });
    const main = compilation.entrypoints.get('main');
    const manifest = { files: Object.fromEntries(files), entrypoints: main ? initialFiles(compilation, main) : [] };
    const source = new compiler.webpack.sources.RawSource(`${JSON.stringify(manifest, null, 2)}\n`);
    compilation.emitAsset('asset-manifest.json', source, { minimized: true });
  });
}
