import { resolve } from 'node:path';
import type { RuleSetUseItem } from 'webpack';
import { CSS_LOADER } from '../../engine/execute-stylesheet';
import type { Engine } from '../../engine/types';
import type { Context } from '../../kit/context';
import { known } from '../../kit/loader';
import type { Layout, StyleChain } from '../../kit/project';
import { hasConfig } from '../../kit/tool-configs';
import type { PackageJson } from '../../shared/packages';
import { findPeer } from '../../shared/peers';
import { isRelativeUrl } from '../../shared/util';
import { ClassNames } from './class-names';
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

const hasVueLoader = ({ root }: Layout): boolean =>
  ['vue-loader', 'rspack-vue-loader'].some((name) => findPeer(root, name));

/** Why a build needs the usual extractor, and so nothing may stand in for it. */
function speaksToExtractor({ extract, singleFile, modules, loader }: CssOptions, vue: boolean): string | undefined {
  if (typeof extract === 'object') return '"css.extract" has options';
  if (extract === 'entries') return 'only entries are extracted';
  if (loader) return '"css.loader" is set';
  if (singleFile) return '"css.singleFile" is set';
  if (typeof modules === 'object' && modules.localIdentName) return '"css.modules.localIdentName" is set';
  return vue ? 'the project uses vue-loader' : undefined;
}

export function createStyleChain(
  options: CssOptions,
  context: Context,
  { engine, minify, fileName, layout, packageJson }: Surroundings,
): StyleChain {
  const { mode, kind, targets } = context;
  const extract = options.extract !== false || kind === 'ssr';
  const onlyEntries = options.extract === 'entries' && kind !== 'ssr';
  const keepsUrls = options.urls === false;
  const roots = (options.roots ?? []).map((folder) => resolve(layout.root, folder));
  const [emit, purged] = [kind !== 'ssr', context.enabled('purge')];
  const postcss = postcssLoaders(options, layout);
  const language: StyleLanguageOptions = {
    sass: options.sass ?? {},
    less: options.less ?? {},
    themes: options.themes ?? {},
    keepsUrls,
  };

  // A library's files may have the same paths as its consumer's.
  const salt = kind === 'library' ? (packageJson.name ?? 'library') : '';
  const shortens = mode === 'production' && !salt && options.modules !== false;
  const names = new ClassNames(engine.css.naming, layout, { mode, salt, shortens });
  const { localIdentName } = typeof options.modules === 'object' ? options.modules : {};
  const { modules: givenModules = {}, ...givenToLoader } = (options.loader ?? {}) as { modules?: object };
  const namesGiven = localIdentName ?? Object.keys(givenModules).find((key) => /localIdent/i.test(key));
  const naming = namesGiven
    ? { ...(localIdentName && { localIdentName }), ...(salt && { localIdentHashSalt: salt }) }
    : { getLocalIdent: known(names.getLocalIdent) };
  const addsCamelCase = !('exportLocalsConvention' in givenModules);
  let used = false;

  function build(modules: boolean, loaders: RuleSetUseItem[], as: 'import' | 'file' | 'entry'): RuleSetUseItem[] {
    used = true;
    const asFile = as === 'file';
    const output: StyleOutputOptions = { targets, minify, asFile, emit, purged, name: known(fileName), addsCamelCase };
    // In the order in which they run. A stylesheet that css-loader imports goes through these too.
    const source = {
      read: engine.css.firstStages,
      yours: loaders.toReversed(),
      language: { loader: require.resolve('./style-language.loader'), options: language },
      postcss,
      urls: {
        loader: require.resolve('./style-urls.loader'),
        options: { protect: modules && purged, keepsUrls, roots },
      },
    };
    const cssLoader = {
      // Root-relative URLs point into public/, or at the back end.
      url: { filter: known((url: string) => !keepsUrls && isRelativeUrl(url)) },
      ...givenToLoader,
      modules: {
        exportLocalsConvention: 'as-is',
        ...(modules ? { ...naming, ...givenModules } : { mode: 'icss' }),
        namedExport: false,
      },
    };
    const stages = {
      ...source,
      css: { loader: CSS_LOADER, options: cssLoader },
      extract:
        extract && (as === 'entry' || !onlyEntries)
          ? { loader: engine.css.loader(), options: { defaultExport: true, emit } }
          : [
              { loader: require.resolve('./style-tags.loader'), options: output },
              { loader: require.resolve('style-loader') },
            ],
      output: { loader: require.resolve('./style-output.loader'), options: output },
    };
    return Object.values<RuleSetUseItem | RuleSetUseItem[]>(stages)
      .flat()
      .map((item) => (typeof item === 'object' ? { ...item } : item))
      .reverse();
  }

  return {
    singleFile: Boolean(options.singleFile),
    entryScripts: Boolean(options.entryScripts),
    // A library's lazy parts bring their styles in their scripts.
    extractOptions: { ...(salt && { runtime: false }), ...(typeof options.extract === 'object' && options.extract) },
    extract,
    modules: options.modules !== false,
    salt,
    names,
    needsExtractor: salt
      ? 'it is part of a library'
      : speaksToExtractor(options, context.enabled('vue') && hasVueLoader(layout)),
    changesCss:
      (postcss.length && 'PostCSS runs') ||
      (options.loader && '"css.loader" is set') ||
      (purged && '"purge" is on') ||
      (keepsUrls && '"css.urls" is false') ||
      (onlyEntries && 'only entries are extracted') ||
      undefined,
    isUsed: () => used,
    use: ({ modules = false, loaders = [], extract: always } = {}) =>
      build(modules, loaders, always ? 'entry' : 'import'),
    asFile: () => build(false, [], 'file'),
    asEntry: () => build(false, [], 'entry'),
  };
}
