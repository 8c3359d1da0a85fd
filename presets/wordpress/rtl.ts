import type { Compiler } from 'webpack';
import type { Context } from 'webpack-prefab';

/** Gives each stylesheet a mirrored twin, which WordPress loads for a language that runs from right to left. */
export class RtlCssPlugin {
  readonly #context: Context;

  constructor(context: Context) {
    this.#context = context;
  }

  apply(compiler: Compiler): void {
    const { bundler, onAssets, loadPackage } = this.#context;
    // The files still have their `rtl:` comments then.
    onAssets(bundler.Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_COUNT, (compilation) => {
      for (const chunk of compilation.chunks)
        for (const file of [...chunk.files].filter((name) => /(?<!-rtl)\.css(?:\?|$)/.test(name))) {
          const twin = file.replace(/\.css(?:\?.*)?$/, '-rtl.css');
          if (compilation.getAsset(twin)) continue;
          const rtlcss = loadPackage<typeof import('rtlcss')>('rtlcss', 'A right-to-left stylesheet');
          const mirrored = rtlcss.process(compilation.getAsset(file)!.source.source().toString());
          compilation.emitAsset(twin, new bundler.sources.RawSource(mirrored));
          chunk.files.add(twin);
        }
    }).apply(compiler);
  }
}
