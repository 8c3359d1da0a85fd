// Has each finished script parse in the targets, wherever its code came from. Only the code that ships is read.

import type { Compiler, sources } from 'webpack';
import { onAssets, textOf } from '../../kit/compilation';
import { isScript } from '../../shared/file-types';
import { loadSwc } from './load-swc';
import { NEWER_SYNTAX } from './newer-syntax';
import { engineTargets } from './swc-options';
import { deferUnlowerable } from './unlowerable';

async function lower(
  { webpack, options }: Compiler,
  name: string,
  given: sources.Source,
  targets: readonly string[],
): Promise<sources.Source> {
  const { source, map: inner } = options.devtool ? given.sourceAndMap() : { source: given.source(), map: null };
  const text = source.toString();
  const { code, map } = await loadSwc().transform(text, {
    ...{ filename: name, swcrc: false, configFile: false, inputSourceMap: false, isModule: 'unknown' },
    env: { targets: engineTargets(targets) },
    sourceMaps: Boolean(inner),
    minify: Boolean(options.optimization.minimize),
    jsc: {
      parser: { syntax: 'ecmascript' },
      experimental: { keepImportAttributes: true },
      minify: { compress: false, mangle: false, format: { comments: 'all' } },
    },
  });
  const { RawSource, SourceMapSource } = webpack.sources;
  return map && inner ? new SourceMapSource(code, name, map, text, inner, true) : new RawSource(code);
}

export class LowerChunksPlugin {
  constructor(
    private readonly targets: readonly string[],
    /** Whether packages come as they were published. */
    private readonly holdsNewerSyntax: boolean,
  ) {}

  apply(compiler: Compiler): void {
    onAssets(compiler, 'lowerScripts', async (compilation) => {
      // A merged `target` can make a server of an app.
      if (compilation.errors.length || (compiler.platform.node && !compiler.platform.browser)) return;
      const files = new Map([...compilation.chunks].flatMap((chunk) => [...chunk.files].map((name) => [name, chunk])));
      const lowering = [...files].map(async ([name, chunk]) => {
        const asset = isScript(name) && compilation.getAsset(name);
        if (!asset) return;
        let [source, text] = [asset.source, textOf(asset)];
        if (this.holdsNewerSyntax && NEWER_SYNTAX.test(text)) {
          source = await lower(compiler, name, source, this.targets);
          text = textOf({ source });
        }
        source = await deferUnlowerable(compilation, { name, chunk, source, text }, this.targets);
        if (source !== asset.source) compilation.updateAsset(name, source);
      });
      await Promise.all(lowering);
    });
  }
}
