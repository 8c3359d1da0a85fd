// Each public method of Encore 5.3, and each of its arguments.

import { readFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import type { NodePath } from '@babel/core';
import { isOlder } from '../../shared/peers';
import { isPlainObject } from '../../shared/schema';
import { isFile, toArray } from '../../shared/util';
import { CallMover, filled, type Methods } from './call-mover';
import type { Carrier } from '../from-webpack/carrier';
import { devServerOption } from '../from-webpack/dev-server';
import type { Draft } from '../from-webpack/draft';
import { nameOf } from '../from-webpack/plugins';
import { Code, print, type Tree } from '../write/print';
import { entryOption } from '../from-webpack/settings';

/** The loops that add entries, and stay as code. */
export interface Loops {
  /** The variable that they fill. */
  name: string | undefined;
  has(path: NodePath | undefined): boolean;
}

const VERSION = '.[version]';

export class EncoreMover extends CallMover {
  controllers: string | undefined;
  readonly entry: Tree = {};
  versioned = false;
  sharesRuntime = false;
  splits = false;
  private readonly copies: Tree[] = [];
  private readonly plugins: { code: unknown; priority: number }[] = [];

  constructor(
    carrier: Carrier,
    draft: Draft,
    private readonly loops: Loops,
  ) {
    super(carrier, draft);
  }

  /** For a method whose one argument may switch it off. */
  private get isOn(): boolean {
    return this.call.args[0] === undefined || Boolean(this.call.args[0]);
  }

  private addEntry = (name: string, _source: unknown): void => {
    const { args } = this.call;
    if (this.loops.has(this.carrier.sourceOf(args, '1'))) return;
    const source =
      this.carrier.computed(args, '1') ?? entryOption(this.carrier, { entry: [args[1]].flat() }) ?? './src';
    this.entry[name] = source;
  };

  private addRule = (rule: unknown): void =>
    this.merge({
      module: { rules: toArray(this.carrier.verbatim(rule, 'a rule', this.carrier.sourceOf(this.call.args, '0'))) },
    });

  private assetRule = (options: Tree = {}, callback?: unknown): void => {
    if (options.type === 'asset') this.draft.set({ assets: { inlineLimit: options.maxSize ?? 8096 } });
    this.rest(
      { ...options, ...filled(callback) },
      'enabled',
      'maxSize',
      ...(/^asset(?:\/resource)?$/.test(String(options.type)) ? ['type'] : []),
    );
  };

  private copy(given: Tree): void {
    const { from, to, context, includeSubdirectories, pattern } = given;
    const below = context ? `${posix.relative(this.way(context), this.way(from))}/`.replace(/^\/$/, '') : '';
    // At the top of `from`, the folder is the last one below `context`.
    const top = includeSubdirectories === false ? posix.basename(below) : '[folder]';
    if (below && String(to).includes('[folder]') && includeSubdirectories !== false)
      this.leave('[folder] in copyFiles() with a context, which is empty for the files at the top of "from"');
    const name = String(to ?? `[path][name]${VERSION}[ext]`)
      .replace('[folder]', top)
      .replace('[path]', `${below}[path]`)
      .replace(/\[(?:content)?hash(?::8)?\]/, '[contenthash]')
      .replace('.[ext]', '[ext]');
    const unknown = name.match(/\[(?!(?:path|name|ext|folder|version|(?:content)?hash(?::\d+)?)\])[^\]]*\]/g);
    if (unknown) this.leave(`${unknown.join(' and ')} in the "to" of copyFiles()`);
    // Encore tests a path that starts with `./`.
    const filter = pattern && new Code(String(pattern).replace(/^\/\^\\\.\\\//, '/^'));
    this.copies.push({
      from: this.carrier.computed(given, 'from') ?? this.way(from) + (includeSubdirectories === false ? '/*' : ''),
      to: name,
      filter,
    });
    this.rest(given, 'from', 'to', 'context', 'includeSubdirectories', 'pattern');
    this.carrier.account.carried.add('copied files');
  }

  private babelPreset(name: string, options: Tree): void {
    this.loader('babel-loader', { presets: [[`@babel/preset-${name}`, options]] });
    this.rest(
      options,
      'useBuiltIns',
      'corejs',
      'targets',
      'runtime',
      'pragma',
      'importSource',
      'development',
      'modules',
      'bugfixes',
    );
  }

  protected readonly methods: Methods = {
    reset: () => {},
    configureRuntimeEnvironment: (_environment: unknown, _options: unknown) => {},
    clearRuntimeEnvironment: () => {},

    setOutputPath: (path: string) =>
      this.draft.set({ outDir: this.carrier.computed(this.call.args, '0') ?? this.way(path) }),
    setPublicPath: (path: string) =>
      this.draft.set({ publicPath: this.carrier.computed(this.call.args, '0') ?? path.replace(/\/?$/, '/') }),
    setManifestKeyPrefix: (prefix: string) =>
      this.draft.set({
        manifest: { keyPrefix: this.carrier.computed(this.call.args, '0') ?? prefix.replace(/(?<=[^/])$/, '/') },
      }),
    configureManifestPlugin: (callback: unknown) => {
      const options = filled(callback);
      this.draft.set({ manifest: { filename: options.fileName, keyPrefix: options.basePath } });
      this.rest(options, 'fileName', 'basePath');
    },
    configureFilenames: (names: Tree) => {
      this.draft.set({
        filenames: { js: names.js, chunk: names.js, css: names.css, cssChunk: names.css, asset: names.assets },
      });
      this.rest(names, 'js', 'css', 'assets');
    },
    enableVersioning: (_on: unknown) => void (this.versioned = this.isOn),
    enableSourceMaps: (_on: unknown) =>
      this.draft.mode === 'production' && this.isOn && this.draft.set({ devtool: 'source-map' }),
    enableIntegrityHashes: (_on: unknown, algorithms: unknown) => {
      this.draft.set({ integrity: this.isOn || undefined });
      if (toArray(algorithms).some((each) => each !== 'sha384'))
        this.leave('The algorithms of enableIntegrityHashes()', 'The preset uses sha384.');
    },
    cleanupOutputBeforeBuild: (callback: unknown) => {
      const options = Array.isArray(callback) ? { paths: callback } : filled(callback);
      this.draft.set({ clean: { keep: options.keep && [this.carrier.member(options, 'keep')] } });
      this.rest(options, 'keep');
      this.builtIn();
    },

    addEntry: this.addEntry,
    addStyleEntry: this.addEntry,
    addEntries: (entries: Tree) => {
      const code = this.carrier.computed(this.call.args, '0');
      Object.assign(this.entry, code ? { [`...${code.text}`]: code } : entryOption(this.carrier, { entry: entries }));
    },
    enableStimulusBridge: (path: string) => {
      const file = join(this.carrier.site.root, (this.controllers = this.way(path)));
      const { entrypoints = {} } = (isFile(file) ? JSON.parse(readFileSync(file, 'utf8')) : {}) as {
        entrypoints?: Tree;
      };
      for (const [name, entry] of Object.entries(entrypoints))
        this.entry[name] = `./${this.way(join(dirname(file), String(entry)))}`;
      this.carrier.account.carried.add('the Stimulus bridge');
    },
    copyFiles: (given: Tree | Tree[]) => toArray<Tree>(given).forEach((each) => this.copy(each)),

    enableSingleRuntimeChunk: () => void (this.sharesRuntime = true),
    disableSingleRuntimeChunk: () => void (this.sharesRuntime = false),
    splitEntryChunks: () => void (this.splits = true),
    configureSplitChunks: (callback: unknown) => {
      this.splits = true;
      this.merge({
        optimization: this.carrier.member({ all: { splitChunks: filled(callback, { cacheGroups: {} }) } }, 'all'),
      });
    },
    addCacheGroup: (name: string, options: Tree) => {
      const { node_modules: packages, ...rest } = this.carrier.member({ options }, 'options') as Tree;
      this.splits = true;
      if (!packages)
        return this.merge({
          optimization: { splitChunks: { cacheGroups: { [name]: { name, chunks: 'all', enforce: true, ...rest } } } },
        });
      this.draft.set({ splitting: { groups: { [name]: packages } } });
      this.rest(rest);
    },

    addPlugin: (plugin: unknown, priority: number | undefined) =>
      plugin &&
      this.plugins.push({
        code: this.carrier.verbatim(plugin, nameOf(plugin), this.carrier.sourceOf(this.call.args, '0')),
        priority: priority ?? 0,
      }),
    addRule: this.addRule,
    addLoader: this.addRule,
    addAliases: (_aliases: unknown) => {
      const aliases = this.argument(0);
      this.merge({ resolve: { alias: aliases instanceof Code ? { [`...${aliases.text}`]: aliases } : aliases } });
    },
    addExternals: (_externals: unknown) => this.merge({ externals: toArray(this.argument(0)) }),
    autoProvideVariables: (_variables: unknown) => this.plugin('ProvidePlugin', this.argument(0)),
    autoProvidejQuery: () => {
      // From version 4 on, a bundler gets jQuery as an ES module.
      const jquery = isOlder(this.carrier.site.declared.jquery ?? '3', '4') ? 'jquery' : ['jquery', 'default'];
      this.plugin('ProvidePlugin', { $: jquery, jQuery: jquery, 'window.jQuery': jquery });
    },
    configureDefinePlugin: (callback: unknown) => {
      const constants = filled(callback, { 'process.env': {} });
      const { 'process.env': variables, ...rest } = this.carrier.member({ constants }, 'constants') as Tree;
      const members = isPlainObject(variables)
        ? Object.entries(variables).map(([name, value]) => [`process.env.${name}`, value])
        : [['process.env', variables]];
      this.plugin('DefinePlugin', { ...rest, ...Object.fromEntries(members) });
    },

    configureBabel: (callback: unknown, options: Tree | undefined) => {
      this.loader('babel-loader', filled(callback, { presets: [], plugins: [] }));
      this.draft.set({
        scripts: {
          polyfills: options?.useBuiltIns === 'usage' || undefined,
          dependencies: options?.includeNodeModules,
        },
      });
      this.rest(options, 'corejs', 'includeNodeModules', ...(options?.useBuiltIns === 'entry' ? [] : ['useBuiltIns']));
    },
    configureBabelPresetEnv: (callback: unknown) => this.babelPreset('env', filled(callback)),
    enableReactPreset: (callback: unknown) => this.babelPreset('react', filled(callback)),
    enableBabelTypeScriptPreset: (options: Tree | undefined) => this.babelPreset('typescript', options ?? {}),
    enablePreactPreset: (options: Tree | undefined) => {
      this.draft.set({ scripts: { swc: { jsc: { transform: { react: { importSource: 'preact' } } } } } });
      if (options?.preactCompat)
        this.merge({ resolve: { alias: { react: 'preact/compat', 'react-dom': 'preact/compat' } } });
      this.rest(options, 'preactCompat');
    },
    enableTypeScriptLoader: (callback: unknown) => this.loader('ts-loader', filled(callback)),
    enableForkedTypeScriptTypesChecking: (callback: unknown) => {
      const options = filled(callback, { typescript: {} });
      const tsconfig = this.carrier.path(options.typescript, 'configFile');
      this.draft.set({ typeCheck: tsconfig ? { tsconfig } : true });
      this.rest(options, 'typescript');
      this.rest(options.typescript, 'configFile', 'memoryLimit');
    },
    enableVueLoader: (callback: unknown, options: Tree | undefined) => {
      this.loader('vue-loader', filled(callback));
      if (options?.runtimeCompilerBuild !== false)
        this.merge({ resolve: { alias: { vue$: 'vue/dist/vue.esm-bundler.js' } } });
      if (options?.useJsx) this.draft.set({ scripts: { babel: { plugins: ['@vue/babel-plugin-jsx'] } } });
      this.rest(options, 'runtimeCompilerBuild', 'useJsx', ...(options?.version === 2 ? [] : ['version']));
    },
    enableSvelte: () =>
      this.merge({
        resolve: { extensions: ['...', '.svelte'], conditionNames: ['svelte', '...'] },
        module: { rules: [{ test: /\.svelte$/, loader: 'svelte-loader' }] },
      }),
    enableHandlebarsLoader: (callback: unknown) => {
      const options = this.carrier.member({ options: filled(callback) }, 'options');
      this.merge({
        module: {
          rules: [
            {
              test: /\.(handlebars|hbs)$/,
              loader: 'handlebars-loader',
              options: print(options) === '{}' ? undefined : options,
            },
          ],
        },
      });
    },

    enableSassLoader: (callback: unknown, options: Tree | undefined) => {
      this.loader('sass-loader', filled(callback, { sassOptions: {} }));
      this.rest(options, ...(options?.resolveUrlLoader === false ? [] : ['resolveUrlLoader']));
    },
    enableLessLoader: (callback: unknown) => this.loader('less-loader', filled(callback)),
    enableStylusLoader: (callback: unknown) => this.stylus(filled(callback)),
    enablePostCssLoader: (callback: unknown) => this.loader('postcss-loader', filled(callback)),
    configureCssLoader: (callback: unknown) => this.loader('css-loader', filled(callback, { modules: { auto: true } })),
    configureStyleLoader: (callback: unknown) => this.rest(filled(callback)),
    disableCssExtraction: (_off: unknown) => this.draft.set({ css: { extract: this.isOn ? false : undefined } }),
    configureMiniCssExtractPlugin: (loader: unknown, plugin: unknown) => {
      this.rest(filled(loader));
      this.draft.set({ css: { extract: this.carrier.member({ options: filled(plugin) }, 'options') } });
    },
    configureImageRule: (options: Tree | undefined, callback: unknown) => this.assetRule(options, callback),
    configureFontRule: (options: Tree | undefined, callback: unknown) => this.assetRule(options, callback),
    configureLoaderRule: (name: string, _callback: unknown) =>
      this.leave(`configureLoaderRule('${name}')`, 'Merge a rule of your own, which replaces the built-in one.'),

    configureTerserPlugin: (callback: unknown) => {
      const { terserOptions, ...rest } = filled(callback, { terserOptions: { compress: {} } });
      const { compress, ...others } = terserOptions as Tree;
      const { drop_console: dropConsole, ...more } = isPlainObject(compress) ? compress : ({ compress } as Tree);
      this.draft.set({ minify: { dropConsole: Boolean(dropConsole) || undefined } });
      this.rest({ ...rest, ...others, ...more }, 'parallel', 'cache');
    },
    configureCssMinimizerPlugin: (callback: unknown) => this.rest(filled(callback), 'parallel'),
    configureWatchOptions: (callback: unknown) =>
      this.merge(this.carrier.member({ all: { watchOptions: filled(callback) } }, 'all') as Tree),
    configureDevServerOptions: (callback: unknown) =>
      this.draft.set({
        devServer: devServerOption(this.carrier, filled(callback, { static: {}, headers: {}, client: {} })),
      }),
    enableBuildCache: (_dependencies: unknown, callback: unknown) => (this.builtIn(), this.rest(filled(callback))),
    configureFriendlyErrorsPlugin: (_callback: unknown) => this.builtIn(),
    enableBuildNotifications: (_on: unknown, _callback: unknown) =>
      this.isOn && this.leave('enableBuildNotifications()', 'Merge webpack-notifier to keep them.'),
  };

  /** `config` is what getWebpackConfig() gave, which the file may have gone on to change. */
  finish({ encoreCalls: _, ...config }: Tree): void {
    const { carrier, draft, loops } = this;
    const hash = this.versioned ? '.[contenthash]' : '';
    const found = loops.name && { [`...${loops.name}`]: new Code(loops.name) };
    const patterns = this.copies.map((copy) => ({ ...copy, to: String(copy.to).replace(VERSION, hash) }));
    draft.set({
      entry: { ...found, ...this.entry },
      copy: { patterns },
      devServer: devServerOption(carrier, config.devServer as Tree),
    });
    this.merge({ plugins: this.plugins.toSorted((a, b) => b.priority - a.priority).flatMap(({ code }) => code ?? []) });
    this.mergeOwn(config);
  }
}
