import type { Compiler } from 'webpack';
import { onAssets, textOf } from '../../kit/compilation';
import { isCss, isScript } from '../../shared/file-types';

/** Stands for the start of URLs, such as `../`. The extractor would resolve anything but a full URL. */
export const RESOURCE_ROOT = 'https://resource-root.invalid/';

export class ResourceRootPlugin {
  constructor(private readonly root: string) {}

  apply(compiler: Compiler): void {
    const start = this.root.replace(/(?<=[^/])$/, '/');
    onAssets(compiler, 'asWritten', (compilation) => {
      for (const asset of compilation.getAssets().filter(({ name }) => isCss(name) || isScript(name))) {
        const edited = new compiler.webpack.sources.ReplaceSource(asset.source);
        for (const { index } of textOf(asset).matchAll(new RegExp(RESOURCE_ROOT, 'g')))
          edited.replace(index, index + RESOURCE_ROOT.length - 1, start);
        compilation.updateAsset(asset.name, edited);
      }
    });
  }
}
