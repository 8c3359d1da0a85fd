import { join } from 'node:path';
import type { RuleSetRule } from '@rspack/core';
import type { Compiler } from 'webpack';
import { classExports } from '../../shared/class-exports';
import { CSS_MODULE, STYLESHEET } from '../../shared/file-types';
import { readPackage } from '../../shared/packages';
import { literal } from '../../shared/serialize';
import { digest, isFile, memo, relativePath } from '../../shared/util';
import { STAGES } from '../stages';
import type { ClassNaming, FastRoute, Styles } from '../types';
import { addRules, own } from './compiler';
import { ATTRIBUTE, stylesOf } from './hand-over.loader';
import { findUnusual, hasDashedName } from './usual-css';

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
        const parts = source.source().toString().split('|css-export-type|link"');
        if (parts.length > 1) compilation.updateAsset(name, new compiler.webpack.sources.RawSource(parts.join('"')));
      }
    });
  });
}

export const builtInRoute: FastRoute = {
  name: 'built-in',
  // Rspack 2.3 gives `require()` the class map without `default`.
  takes: ['esm'],
  obstacle: findUnusual,
  loadCompiled(request, { parts }, isModule) {
    const from = (kind: string): string => `${literal(request)} with { ${ATTRIBUTE}: "${kind}" };\n`;
    if (!isModule) return `import ${from('plain')}${classExports()}`;
    const names = from(hasDashedName(parts) ? 'dashed module' : 'module');
    return `export * from ${names}export { default } from ${names}`;
  },
};

const patternFor = (mode: string): string => (mode === 'development' ? '[local]_[hash]' : '[local][hash]');

const packageNames = new Map<string, string>();
const packageNameIn = (folder: string): string =>
  memo(packageNames, folder, () => (isFile(join(folder, 'package.json')) && readPackage(folder).json.name) || '');

/** As Rspack names a class, so that css-loader can do the same. */
export const builtInNaming: ClassNaming = {
  hashOf({ context, options }, salt, file, block = '') {
    const path = relativePath(context, file);
    // The cache asks before Rspack has filled in this default.
    const project = options.output.uniqueName ?? packageNameIn(context);
    return digest(`${salt}${project}${path.startsWith('../') ? '' : './'}${path}${block}`, 43, 'base64url');
  },
  nameOf: ({ mode, hash, local }) =>
    patternFor(mode)
      .replace('[hash]', hash)
      .replace('[local]', () => local),
};

/** How Rspack reads each kind of stylesheet. */
function settingsByKind(compiler: Compiler, { salt, hashLengths }: Styles): Record<string, RuleSetRule> {
  const named = (exportsConvention: 'as-is' | 'camel-case'): RuleSetRule => ({
    type: 'css/module',
    oneOf: hashLengths().map(({ length, ...files }) => ({
      ...files,
      generator: {
        exportsConvention,
        localIdentName: patternFor(compiler.options.mode!),
        localIdentHashFunction: 'sha256',
        localIdentHashDigest: 'base64url',
        localIdentHashDigestLength: length,
        ...(salt && { localIdentHashSalt: salt }),
      },
    })),
  });
  // Rspack 2.3's own 'dashes' turns camel case into dashes, the other way round from css-loader's.
  return { 'dashed module': named('camel-case'), module: named('as-is'), plain: { type: 'css' } };
}

function builtInRules(compiler: Compiler, styles: Styles): RuleSetRule[] {
  const kinds = settingsByKind(compiler, styles);
  const takes = (file: string): boolean => Boolean(styles.fastSheet(file));
  const isDashed = (file: string): boolean => hasDashedName(styles.fastSheet(file)?.parts ?? []);
  const modules = [
    { test: CSS_MODULE, include: isDashed, ...kinds['dashed module'] },
    { test: CSS_MODULE, include: takes, ...kinds.module },
  ];
  const byContent = [...(styles.modules ? modules : []), { include: takes, ...kinds.plain }];
  const plainFile = { resource: /\.css$/, resourceQuery: /^$/, dependency: 'esm' };
  // css-loader's own imports come from a stylesheet too, and must stay scripts.
  const importers = [{ issuer: { not: STYLESHEET } }, { with: { [ATTRIBUTE]: 'built-in' } }];
  return [
    ...Object.entries(kinds).map(([kind, rule]) => ({ with: { [ATTRIBUTE]: new RegExp(`^${kind}$`) }, ...rule })),
    ...importers.flatMap((importer) => byContent.map((rule) => ({ ...plainFile, ...importer, ...rule }))),
  ].map((rule) => ({ ...rule, sideEffects: true }));
}

/** Has Rspack itself read the usual stylesheet, and put the chain's results in the same files. */
export function useBuiltInCss(compiler: Compiler, styles: Styles): string {
  const { options } = own(compiler);
  options.output.cssFilename ??= styles.filename;
  options.output.cssChunkFilename ??= styles.chunkFilename;
  options.module.parser['css/module'] = { ...PARSER, ...options.module.parser['css/module'] };
  if (options.mode === 'production') inlineNames(compiler);
  // Lowering moves these to the top of the bundle.
  options.ignoreWarnings = [
    ...(options.ignoreWarnings ?? []),
    ({ message }) => message.includes("'@namespace' is not supported"),
  ];
  stylesOf.set(compiler, styles);

  compiler.hooks.afterPlugins.tap('PrefabStyles', () => styles.beforeChain(builtInRules(compiler, styles) as never));
  addRules(compiler, {
    with: { [ATTRIBUTE]: 'finished' },
    type: 'css',
    parser: { url: false, import: false },
    sideEffects: true,
  });
  return require.resolve('./hand-over.loader');
}
