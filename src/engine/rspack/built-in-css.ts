import type { Compiler, RuleSetRule } from 'webpack';
import { digest, relativePath } from '../../shared/util';
import { STAGES } from '../stages';
import type { BuiltInCss } from '../types';
import { own } from './compiler';
import { DASHED, KEPT_URL } from './stylesheet.loader';

/** As in css-loader, only classes, ids and animations are local, and the default export holds them all. */
const PARSER = {
  namedExports: false,
  container: false,
  customIdents: false,
  dashedIdents: false,
  function: false,
  grid: false,
} as const;

/** Only where the type of export is spelt out are class names written into the script that uses them. */
function inlineNames(compiler: Compiler): void {
  own(compiler).options.module.parser['css/module']!.exportType ??= 'link';
  if (!compiler.options.devtool) return;
  // The setting then shows in each source's name.
  compiler.hooks.thisCompilation.tap('PrefabStyles', (compilation) => {
    compilation.hooks.processAssets.tap({ name: 'PrefabStyles', stage: STAGES.processAssets.mapSources }, () => {
      for (const { name, source } of compilation.getAssets().filter((asset) => asset.name.endsWith('.css.map'))) {
        const map = source.source().toString().replaceAll('|css-export-type|link"', '"');
        compilation.updateAsset(name, new compiler.webpack.sources.RawSource(map));
      }
    });
  });
}

export const builtInCss: BuiltInCss = {
  composing: 'css-compose',

  rule(names, installed) {
    const codeFilter = new RegExp(`${KEPT_URL.source}|${names ? DASHED.source : ':export'}`, 'i');
    const use = [{ loader: require.resolve('./stylesheet.loader'), codeFilter }];
    // Only this type of plain stylesheet may have an `:export`.
    if (!names) return { type: installed ? 'css' : 'css/global', use } as RuleSetRule;
    const generator = {
      localIdentName: names.pattern,
      localIdentHashFunction: 'sha256',
      localIdentHashDigest: 'base64url',
      localIdentHashDigestLength: names.hashLength,
      ...(names.salt && { localIdentHashSalt: names.salt }),
    };
    return { type: 'css/module', generator, use } as RuleSetRule;
  },

  setUp(compiler, { filename, chunkFilename }) {
    const { output, module } = own(compiler).options;
    output.cssFilename ??= filename;
    output.cssChunkFilename ??= chunkFilename;
    for (const type of ['css/module', 'css/global'] as const)
      module.parser[type] = { ...PARSER, ...module.parser[type] };
    if (compiler.options.mode === 'production') inlineNames(compiler);
    // Lowering moves these to the top of the bundle.
    own(compiler).options.ignoreWarnings = [
      ...(own(compiler).options.ignoreWarnings ?? []),
      ({ message }) => message.includes("'@namespace' is not supported"),
    ];
  },

  hashOf({ context, options }, salt, file) {
    const path = relativePath(context, file);
    return digest(`${salt}${options.output.uniqueName}${path.startsWith('../') ? '' : './'}${path}`, 43, 'base64url');
  },
};
