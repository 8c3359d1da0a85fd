// A CommonJS library of several files is built as ES modules, and each is then converted. The bundlers' own CommonJS sets
// its exports last and only once, which breaks cycles between files and an export that changes.

import type { Asset, Compilation } from 'webpack';
import { textOf } from '../../../kit/compilation';

/** `whole` is for an entry that is CommonJS itself, whose `module.exports` has become the default export. */
export async function toCommonJs(compilation: Compilation, asset: Asset, whole: boolean): Promise<void> {
  const { transform } = require('@swc/core') as typeof import('@swc/core');
  const { RawSource, SourceMapSource } = compilation.compiler.webpack.sources;
  const given = compilation.options.devtool ? asset.source.map() : null;
  const { code, map } = await transform(textOf(asset), {
    swcrc: false,
    filename: asset.name,
    isModule: true,
    minify: Boolean(asset.info.minimized),
    sourceMaps: Boolean(given),
    inputSourceMap: given ? JSON.stringify(given) : false,
    module: { type: 'commonjs', exportInteropAnnotation: true } as { type: 'commonjs' },
    jsc: { target: 'esnext', minify: { compress: false, mangle: false, format: { comments: 'all' } } },
  });
  const text = whole ? `${code}\nmodule.exports = exports.default;\n` : code;
  compilation.updateAsset(asset.name, map ? new SourceMapSource(text, asset.name, map) : new RawSource(text));
}
