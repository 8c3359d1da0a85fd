// What the options of a loader that the preset replaces become.

import { isOlder } from '../../shared/peers';
import { isPlainObject } from '../../shared/schema';
import { toArray } from '../../shared/util';
import type { Carrier } from './carrier';
import type { Tree } from '../write/print';
import { Made, packageOfStandIn } from '../read/stand-ins';

/** Gives the options that mean the same, or nothing where none do. */
type Translate = (options: Tree, carrier: Carrier) => Tree | undefined;

const USUAL_BABEL =
  /^(?:@babel\/)?(?:(?:preset-)?(?:env|react|typescript)$|(?:plugin-)?(?:syntax-|(?:proposal|transform)-(?:runtime|class-prop|object-rest|optional-ch|nullish|private-|async-|regenerator)))|^react-refresh/;
const USUAL_POSTCSS = /^(?:autoprefixer|cssnano|postcss-flexbugs-fixes)$/;

const only = (options: Tree, ...known: string[]): boolean =>
  Object.keys(options).every((key) => ['sourceMap', 'ident', ...known].includes(key));
const allowing =
  (...known: string[]): Translate =>
  (options) =>
    only(options, ...known) ? {} : undefined;
const whatever: Translate = () => ({});

/** The package behind a loader, or behind a plugin of Babel or PostCSS. */
export function packageOf(item: unknown): string {
  if (item instanceof Made) return item.module;
  const name = packageOfStandIn(item) ?? (typeof item === 'string' ? item : '');
  return /.*node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/.exec(name)?.[1]!.replace('\\', '/') ?? name;
}

function members(carrier: Carrier, owner: unknown, without: string[] = []): Tree {
  const keys = isPlainObject(owner) ? Object.keys(owner).filter((key) => !without.includes(key)) : [];
  return Object.fromEntries(keys.map((key) => [key, carrier.path(owner, key)]));
}

const babel: Translate = (options, carrier) => {
  const items = [options.presets, options.plugins].flatMap(toArray).filter(Boolean).map(toArray) as [unknown, Tree?][];
  const usual = items.every(([name, own]) => USUAL_BABEL.test(packageOf(name)) && !own?.pragma && !own?.importSource);
  const caching = ['cacheDirectory', 'cacheCompression', 'compact'];
  if (!usual || !only(options, 'presets', 'plugins', 'babelrc', 'sourceType', ...caching))
    return {
      scripts: {
        babel: Object.fromEntries(
          Object.keys(options)
            .filter((key) => !caching.includes(key))
            .map((key) => [key, carrier.member(options, key)]),
        ),
      },
    };
  const targets = items.find(([, own]) => own?.targets)?.[1]!.targets;
  if (targets)
    carrier.account.left.add(
      `Babel's targets, ${JSON.stringify(targets)}. The preset reads "browserslist" in package.json.`,
    );
  return items.some(([, own]) => own?.useBuiltIns === 'usage') ? { scripts: { polyfills: true } } : {};
};

const TS_LOADER = [
  'transpileOnly',
  'happyPackMode',
  'experimentalWatchApi',
  'configFile',
  'appendTsSuffixTo',
  'onlyCompileBundledFiles',
  'projectReferences',
  'useCache',
  'silent',
];

const typescript: Translate = (options, carrier) => {
  const { getCustomTransformers: transformers, ...rest } = options;
  // One that takes the program cannot be asked without it.
  const canAsk = typeof transformers === 'function' && !transformers.length;
  const listed = canAsk ? Object.values(transformers() as Tree).flat() : toArray(transformers);
  // Any transformer but that of Fast Refresh needs ts-loader itself.
  if (!only(rest, ...TS_LOADER) || !listed.every((each) => /^react-refresh/.test(packageOf(each)))) return undefined;
  if (options.transpileOnly || options.happyPackMode) return {};
  const tsconfig = carrier.path(options, 'configFile');
  return { typeCheck: tsconfig && !/^(?:\.\/)?tsconfig\.json$/.test(String(tsconfig)) ? { tsconfig } : true };
};

const css: Translate = (options, carrier) => {
  const { modules = {}, url = true, import: imports = true } = options;
  if (!only(options, 'modules', 'importLoaders', 'esModule', 'url', 'import') || url !== true || imports !== true)
    return undefined;
  if (!isPlainObject(modules)) return {};
  if (
    !only(modules, 'auto', 'mode', 'localIdentName', 'namedExport', 'exportLocalsConvention') ||
    (modules.auto ?? true) !== true
  )
    return undefined;
  if (!['local', 'icss'].includes((modules.mode as string) ?? 'local')) return undefined;
  return { css: { modules: { localIdentName: carrier.member(modules, 'localIdentName') } } };
};

const sass: Translate = (options, carrier) => {
  if (typeof options.sassOptions === 'function') return undefined;
  const prelude = ['additionalData', 'prependData', 'data'].find((key) => key in options);
  const given = (options.sassOptions ?? options) as Tree;
  const rest = members(carrier, options.sassOptions, [
    'includePaths',
    'outputStyle',
    'style',
    'fiber',
    'indentedSyntax',
    'sourceMap',
    'precision',
    'quietDeps',
  ]);
  return {
    css: {
      sass: {
        additionalData: prelude && carrier.member(options, prelude),
        loadPaths: carrier.path(given, 'includePaths'),
        ...rest,
      },
    },
  };
};

const less: Translate = (options, carrier) => ({
  css: {
    less: {
      ...members(carrier, options, ['lessOptions', 'sourceMap', 'implementation']),
      ...members(carrier, options.lessOptions),
    },
  },
});

const postcss: Translate = (options, carrier) => {
  const given = options.postcssOptions ?? options;
  if (!isPlainObject(given)) return undefined;
  const { plugins = [] } = given;
  const listed: unknown = typeof plugins === 'function' ? plugins() : plugins;
  const names = isPlainObject(listed)
    ? Object.keys(listed)
    : toArray(listed)
        .filter(Boolean)
        .map((item) => packageOf(toArray(item)[0]));
  if (only(given, 'plugins') && names.every((name) => USUAL_POSTCSS.test(name))) return {};
  if (typeof plugins === 'function') return undefined;
  return {
    css: {
      postcss: Object.fromEntries(
        Object.keys(given)
          .filter((key) => !['ident', 'sourceMap'].includes(key))
          .map((key) => [key, carrier.member(given, key)]),
      ),
    },
  };
};

export const URL_LOADERS = ['file-loader', 'url-loader', 'svg-url-loader'];

export const LOADERS: Record<string, Translate | undefined> = {
  'babel-loader': babel,
  'ts-loader': typescript,
  'awesome-typescript-loader': typescript,
  'swc-loader': allowing(),
  'esbuild-loader': allowing('loader', 'target', 'jsx'),
  'css-loader': css,
  'style-loader': allowing('esModule'),
  'vue-style-loader': whatever,
  'mini-css-extract-plugin': whatever,
  'postcss-loader': postcss,
  'sass-loader': sass,
  'less-loader': less,
  'resolve-url-loader': whatever,
  // The preset's own rule is for Vue 3.
  'vue-loader': (options, { site }) =>
    only(options, 'hotReload') && !isOlder(site.declared.vue ?? '3', '3') ? {} : undefined,
  'html-loader': allowing('minimize', 'esModule'),
  ...Object.fromEntries(
    [...URL_LOADERS, 'json-loader', 'cache-loader', 'thread-loader', 'source-map-loader'].map((name) => [
      name,
      whatever,
    ]),
  ),
};
