import type { Compiler } from 'webpack';
import { onAssets, updateInfo } from '../../kit/compilation';

const OUR_FLAGS = /[?&]url(?=$|#)/;

/** Manifest plugins list an asset by its source's name, which our own queries are no part of. */
export class SourceNamesPlugin {
  apply(compiler: Compiler): void {
    onAssets(compiler, 'sourceNames', (compilation) => {
      for (const { name, info } of compilation.getAssets()) {
        const sourceFilename = info.sourceFilename?.replace(OUR_FLAGS, '');
        if (sourceFilename !== info.sourceFilename) updateInfo(compilation, name, { sourceFilename });
      }
    });
  }
}
