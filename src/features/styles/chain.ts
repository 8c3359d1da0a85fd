import type { RuleSetUseItem } from 'webpack';
import type { Engine } from '../../engine/types';
import type { Context, Layout, ShortHashes, StyleChain } from '../../kit/project';
import { hasConfig } from '../../kit/tool-configs';
import type { PackageJson } from '../../shared/packages';
import { isRelativeUrl } from '../../shared/util';
import { builtInStyles } from './built-in';
import { className, findShortHashes, hashOfFile } from './class-names';
import type { CssOptions } from './options';
import { POSTCSS_CONFIGS } from './postcss-configs';
import type { PostcssLoaderOptions } from './postcss.loader';
import type { StyleLanguageOptions } from './style-language.loader';
import type { StyleOutputOptions } from './style-output.loader';

interface Surroundings {
  engine: Engine;
  minify: boolean;
  /** Names a stylesheet that is used by its URL. */
  fileName: StyleOutputOptions['name'];
  layout: Layout;
  packageJson: PackageJson;
}

function postcssLoaders({ postcss }: CssOptions, layout: Layout): RuleSetUseItem[] {
  const given = typeof postcss === 'object' ? postcss : undefined;
  if (postcss === false || (!given && !hasConfig(layout, POSTCSS_CONFIGS))) return [];
  const options: PostcssLoaderOptions = { root: layout.root, workspaceFolder: layout.workspaceFolder, given };
  return [{ loader: require.resolve('./postcss.loader'), options }];
}

export function createStyleChain(
  options: CssOptions,
  context: Omit<Context, 'styleLoaders'>,
  around: Surroundings,
): StyleChain {
  const { root, mode, kind, targets } = context;
  const extract = options.extract !== false || kind === 'ssr';
  const postcss = postcssLoaders(options, around.layout);
  const text = { targets, minify: around.minify };
  const language: StyleLanguageOptions = {
    sass: options.sass ?? {},
    less: options.less ?? {},
    themes: options.themes ?? {},
  };
  const { localIdentName } = typeof options.modules === 'object' ? options.modules : {};

  const extractor: RuleSetUseItem[] = extract
    ? [{ loader: around.engine.css.loader(), options: { defaultExport: true, emit: kind !== 'ssr' } }]
    : [{ loader: require.resolve('style-loader') }, { loader: require.resolve('./style-tags.loader'), options: text }];

  // A library's files may have the same paths as its consumer's.
  const salt = kind === 'library' ? (around.packageJson.name ?? 'library') : '';
  let used = false;
  // vue-loader and these options speak to css-loader and the extractor.
  const usual = (options.extract ?? true) === true && !options.singleFile && !localIdentName && !context.enabled('vue');
  const css = usual ? around.engine.css.builtIn : undefined;
  const shortens = mode === 'production' && !salt && options.modules !== false;
  const shortHashes = (hashOf: (file: string) => string): ShortHashes | undefined =>
    shortens ? findShortHashes(around.layout, hashOf) : undefined;
  const builtIn = css && builtInStyles(css, mode, salt, shortHashes);
  const short = builtIn ? undefined : shortHashes((file) => hashOfFile(root, salt, file));
  const getLocalIdent = builtIn?.getLocalIdent ?? className(root, mode, salt, short);

  function build(modules: boolean, loaders: RuleSetUseItem[], asFile: boolean): RuleSetUseItem[] {
    used = true;
    const protect = modules && context.enabled('purge');
    const before = [
      { loader: require.resolve('./style-urls.loader'), options: { protect } },
      ...postcss,
      { loader: require.resolve('./style-language.loader'), options: language },
      ...loaders,
    ];
    const output: StyleOutputOptions = {
      ...text,
      asFile,
      modules,
      extractors: extractor.length,
      shortcut: extract && !protect && !postcss.length && !loaders.length ? around.engine.css.shortcut : undefined,
      emit: kind !== 'ssr',
      name: around.fileName,
      purged: context.enabled('purge'),
    };
    const names = localIdentName ? { localIdentName, ...(salt && { localIdentHashSalt: salt }) } : { getLocalIdent };
    const cssLoader = {
      importLoaders: before.length,
      // Root-relative URLs point into public/, or at the back end.
      url: { filter: (url: string) => isRelativeUrl(url) },
      modules: { ...(modules ? names : { mode: 'icss' }), namedExport: true, exportLocalsConvention: 'dashes' },
    };
    return [
      { loader: require.resolve('./style-output.loader'), options: output },
      ...extractor,
      { loader: require.resolve('css-loader'), options: cssLoader },
      ...before,
    ].map((item) => (typeof item === 'object' ? { ...item } : item));
  }

  return {
    singleFile: Boolean(options.singleFile),
    extractOptions: typeof options.extract === 'object' ? options.extract : {},
    extract,
    builtIn: builtIn?.use,
    shortHashes: short,
    isUsed: () => used,
    use: ({ modules = false, loaders = [] } = {}) => build(modules, loaders, false),
    asFile: () => build(false, [], true),
  };
}
