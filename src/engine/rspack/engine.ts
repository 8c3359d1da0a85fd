import type { Configuration } from 'webpack';
import { writeFile } from 'node:fs';
import { SCRIPT_FILE, STYLESHEET } from '../../shared/file-types';
import { NODE_MODULES } from '../../shared/util';
import { addHashTable, assignHash } from '../integrity';
import { pluginFinder } from '../plugins';
import { minifyWithSwc } from '../terser';
import { TestedVersionsPlugin } from '../tested-versions';
import type { Engine } from '../types';
import { BuiltInSwcPlugin } from './built-in-swc';
import { cache, cacheOf } from './cache';
import { asCommon, own, ownCompilation } from './compiler';
import { define, namesDefinedByPlugins } from './define';
import { inlineBelow } from './inlining';
import { compileLazily, UNDECIDED } from './lazy-compilation';
import { loadPeer } from '../../shared/peers';
import { buildInParts } from './parts';
import { matchRules } from './match-rules';
import { RspackPlugin } from './plugin';
import { rewriteProblems } from './problems';
import { followPaths, leaveOutOfContexts, preferShippedScripts } from './resolving';
import { css } from './styles';
import { workers } from './workers';

const LICENCE = /^\**!|@preserve|@license|@cc_on/i;

const load: Engine['load'] = (root) => loadPeer<{ rspack: never }>(root, 'This config', '@rspack/core').rspack;

export const rspackEngine: Engine = {
  name: 'rspack',
  load,
  base: ({ cli, serve }) =>
    asCommon({
      // As in webpack: AMD modules are read, and a missing export is an error only in a strict ES module.
      amd: {},
      module: { parser: { javascript: { exportsPresence: 'auto' } } },
      ...(serve && { lazyCompilation: { ...UNDECIDED } }),
      // As in webpack, packages are watched too. By default Rspack would miss an upgrade.
      watchOptions: { ignored: /[\\/]\.git[\\/]/ },
      plugins: [
        new TestedVersionsPlugin({
          '@rspack/core': 2,
          ...(cli && { '@rspack/cli': 2 }),
          ...(serve && { '@rspack/dev-server': 2 }),
        }),
        new RspackPlugin(),
      ],
    }),
  cache,
  cacheOf,
  css,
  workers,
  followPaths,
  preferShippedScripts,
  leaveOutOfContexts,
  inlineBelow,
  define,
  definedNames: ({ compiler }) => namesDefinedByPlugins(compiler),
  rewriteProblems,
  matchRules,
  // Not for what css-loader makes of a stylesheet, which is run as CommonJS.
  staticUrls: asCommon({
    module: {
      rules: [{ test: SCRIPT_FILE, parser: { url: 'new-url-relative', worker: { url: 'new-url-relative' } } }],
    },
  }),
  lazy: compileLazily,
  speedUpScripts: (scripts) => [new BuiltInSwcPlugin(scripts())],
  hasPlugin: pluginFinder({
    html: ['HtmlWebpackPlugin', 'HtmlRspackPlugin'],
    extract: ['CssExtractRspackPlugin'],
    refresh: ['ReactRefreshRspackPlugin'],
  }),
  // Rspack's command checks its dev server's version itself.
  prepareServing() {},
  createCompiler: (config) => load(config.context!)({ ...config, incremental: false } as Configuration),
  buildInParts,

  minifyScripts(compiler, minimizerOptions, alone) {
    // The one that is built in would run before any that the user has.
    if (!alone) return minifyWithSwc(compiler, minimizerOptions);
    const extractComments = { condition: LICENCE, banner: false };
    new (own(compiler).rspack.SwcJsMinimizerRspackPlugin)({ minimizerOptions, extractComments }).apply(own(compiler));
  },

  integrity(compiler, placeholder) {
    compiler.hooks.thisCompilation.tap('PrefabIntegrity', (compilation) => {
      const hooks = own(compiler).rspack.RuntimePlugin.getCompilationHooks(ownCompilation(compilation));
      const adding = (tag: string, type?: 'js' | 'css') => (code: string) => {
        const isScript = type ? type === 'js' : /["'](?:script|modulepreload)["']/.test(code);
        return `${code}\n${assignHash(compilation, tag, isScript ? 'js' : 'css')}`;
      };
      addHashTable(compilation, placeholder);
      hooks.createScript.tap('PrefabIntegrity', adding('script', 'js'));
      // The extractor and Rspack's own CSS support name their tags differently.
      hooks.createLink.tap('PrefabIntegrity', (code) =>
        adding(code.includes('linkTag') ? 'linkTag' : 'link', 'css')(code),
      );
      hooks.linkPreload.tap('PrefabIntegrity', adding('link'));
    });
  },

  reactRefresh(compiler) {
    const { ReactRefreshRspackPlugin } =
      require('@rspack/plugin-react-refresh') as typeof import('@rspack/plugin-react-refresh');
    const resourceQuery = { not: /[?&](?:raw|url|inline)(?:&|$)/ };
    new ReactRefreshRspackPlugin({ forceEnable: true, test: SCRIPT_FILE, exclude: NODE_MODULES, resourceQuery }).apply(
      own(compiler),
    );
  },

  writesToDisk: (compiler) => compiler.outputFileSystem?.writeFile === writeFile,
  failed: (_, module) => Boolean((module as { error?: unknown }).error),
  // Rspack does not say which module read a file.
  filesRead: ({ fileDependencies }) =>
    [...fileDependencies].filter((file) => STYLESHEET.test(file) && !NODE_MODULES.test(file)),
  sizeOf: (module) => module.size('javascript'),
};
