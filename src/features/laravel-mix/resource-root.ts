import type { Compiler } from 'webpack';
import { replaceIn } from '../../engine/replace';
import { onAssets } from '../../kit/compilation';
import { isCss, isScript } from '../../shared/file-types';

/** Stands for the start of URLs, such as `../`. The extractor would resolve anything but a full URL. */
export const RESOURCE_ROOT = 'https://resource-root.invalid/';

export class ResourceRootPlugin {
  constructor(private readonly root: string) {}

  apply(compiler: Compiler): void {
    const start = this.root.replace(/(?<=[^/])$/, '/');
    onAssets(compiler, 'asWritten', (compilation) => {
      for (const { name, source } of compilation.getAssets().filter(({ name }) => isCss(name) || isScript(name)))
        compilation.updateAsset(
          name,
          replaceIn(compiler, source, RESOURCE_ROOT, () => start),
        );
    });
  }
}
