import type { Compiler } from 'webpack';
import { toArray } from '../../shared/util';

/** Our own loaders hash these, as that pass does. */
const LINKED_FILE = /\.(?:css|gltf|glb|webmanifest)$/;

/** Keeps webpack's last pass over the hashes from renaming an asset whose URL is already known elsewhere. */
export class AssetHashesPlugin {
  apply(compiler: Compiler): void {
    compiler.hooks.compilation.tap('PrefabAssetHashes', (compilation) => {
      const { updateHash } = compiler.webpack.optimize.RealContentHashPlugin.getCompilationHooks(compilation);
      updateHash.tap('PrefabAssetHashes', (_content, hash) => {
        // A template's code is taken out of its child compilation before this pass. The main one corrects both.
        if (compilation.compiler.isChild()) return hash;
        // webpack puts a letter at the head of an all-digit hash, and would now undo that. A server build would not.
        const namesAsset = (): boolean =>
          compilation
            .getAssets()
            .some(
              ({ name, info }) =>
                info.sourceFilename && !LINKED_FILE.test(name) && toArray(info.contenthash).includes(hash),
            );
        return /^[a-f]\d+$/.test(hash) && namesAsset() ? hash : undefined;
      });
    });
  }
}
