import type { Compiler } from 'webpack';
import { addError, onAssets, textOf } from '../../kit/compilation';
import { isCss } from '../../shared/file-types';
import { loadPeer } from '../../shared/peers';
import { withoutQuery } from '../../shared/util';

/** Gives each stylesheet a mirrored twin, which WordPress loads for a language that runs from right to left. */
export class RtlCssPlugin {
  apply(compiler: Compiler): void {
    onAssets(compiler, 'asWritten', (compilation) => {
      try {
        for (const chunk of compilation.chunks)
          for (const file of [...chunk.files].filter((name) => isCss(name) && !/-rtl\.css/.test(name))) {
            const rtlcss = loadPeer<typeof import('rtlcss')>(compiler.context, 'A right-to-left stylesheet', 'rtlcss');
            const twin = withoutQuery(file).replace(/\.css$/, '-rtl.css');
            if (compilation.getAsset(twin)) continue;
            compilation.emitAsset(
              twin,
              new compiler.webpack.sources.RawSource(rtlcss.process(textOf(compilation.getAsset(file)!))),
            );
            chunk.files.add(twin);
          }
      } catch (error) {
        addError(compilation, (error as Error).message);
      }
    });
  }
}
