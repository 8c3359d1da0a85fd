import type { Compiler } from 'webpack';
import { escapeRequest } from '../../shared/util';
import { prepareLink } from './link-swap';

type Extractor = typeof import('mini-css-extract-plugin');

/**
 * Has mini-css-extract-plugin swap a changed stylesheet within each hot update, without a flash. Left alone, it does so
 * once, and from then on only through a later reload of every stylesheet.
 */
export function swapStylesheetsAtOnce(compiler: Compiler, extractor: Extractor): void {
  compiler.hooks.thisCompilation.tap('PrefabHotStyles', (compilation) => {
    const { beforeTagInsert } = extractor.getCompilationHooks(compilation);
    beforeTagInsert.tap('PrefabHotStyles', (source, { tag, href }) => `${source}\n(${prepareLink})(${tag}, ${href});`);
  });
  new compiler.webpack.EntryPlugin(compiler.context, escapeRequest(require.resolve('./mark-links')), {
    name: undefined,
  }).apply(compiler);
}
