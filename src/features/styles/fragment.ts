import type { Module, RuleSetRule } from 'webpack';
import { defineFragment } from '../../kit/fragment';
import { projectOf } from '../../kit/project';
import { flag } from '../../kit/rules';
import { BUILT_IN_STYLESHEET, CSS_MODULE } from '../../shared/file-types';
import * as is from '../../shared/schema';
import { CssModuleTypesPlugin } from './module-types';
import type { CssOptions } from './options';

const additionalData = is.either(is.string, is.callback);
const extractOptions = {
  filename: is.either(is.name, is.callback),
  chunkFilename: is.either(is.name, is.callback),
  insert: is.either(is.name, is.callback),
  attributes: is.recordOf(is.string),
  linkType: is.either(is.name, is.boolean),
  ignoreOrder: is.boolean,
  runtime: is.boolean,
};

const loaderOptions = {
  importLoaders: is.refused('an imported stylesheet gets every loader'),
  esModule: is.oneOf(true),
  exportType: is.refused('import a stylesheet with ?inline or ?sheet'),
  modules: is.object(
    {
      auto: is.refused('for more files than *.module.*, add a rule that uses styleLoaders({ modules: true })'),
      exportOnlyLocals: is.refused("kind: 'ssr' emits no CSS"),
    },
    { open: true },
  ),
};

// A theme keeps a file of its own, or it would always apply.
const oneStylesheet = {
  name: 'style',
  type: 'css/mini-extract',
  test: (module: Module) => !/[?&]theme=/.test(module.identifier()),
  chunks: 'all',
  enforce: true,
} as const;

export const css = defineFragment<CssOptions>({
  name: 'css',
  schema: is.options<CssOptions>({
    extract: is.either(is.boolean, is.oneOf('entries'), is.object(extractOptions)),
    urls: is.boolean,
    roots: is.arrayOf(is.name),
    singleFile: is.boolean,
    entryScripts: is.boolean,
    loader: is.object(loaderOptions, { open: true }),
    modules: is.either(is.boolean, is.object({ types: is.boolean, localIdentName: is.name })),
    sass: is.object({ additionalData, loadPaths: is.arrayOf(is.name) }, { open: true }),
    less: is.object({ additionalData }, { open: true }),
    postcss: is.either(is.boolean, is.object({ plugins: is.either(is.anyArray, is.anyObject) }, { open: true })),
    themes: is.recordOf(is.string),
  }),
  config({ modules, singleFile, extract }, context) {
    const { styles, kind } = projectOf(context);
    const common: RuleSetRule = {
      dependency: { not: 'url' },
      resourceQuery: { not: flag('raw') },
      type: 'javascript/auto',
      // A package's "sideEffects": false is about its scripts.
      sideEffects: true,
    };
    const moduleRules: RuleSetRule[] = [
      { ...common, test: CSS_MODULE, use: styles.use({ modules: true }) },
      // <style module> in a Vue file
      { ...common, test: BUILT_IN_STYLESHEET, resourceQuery: /^\?vue&.*&module\b/, use: styles.use({ modules: true }) },
    ];
    return {
      module: {
        rules: [
          // new URL('./print.scss', import.meta.url), and a template's <link>
          { ...common, test: BUILT_IN_STYLESHEET, dependency: 'url', use: styles.asFile() },
          ...(extract === 'entries'
            ? [{ ...common, test: BUILT_IN_STYLESHEET, issuer: { not: /./ }, use: styles.asEntry() }]
            : []),
          ...(modules === false ? [] : moduleRules),
          { ...common, test: BUILT_IN_STYLESHEET, use: styles.use() },
        ],
      },
      optimization: singleFile ? { splitChunks: { cacheGroups: { styles: { ...oneStylesheet } } } } : {},
      plugins: typeof modules === 'object' && modules.types && kind !== 'ssr' ? [new CssModuleTypesPlugin()] : [],
    };
  },
});
