import { readFileSync } from 'node:fs';
import { dirname, join, posix, resolve } from 'node:path';
import { isOlder } from '../../shared/peers';
import { isPlainObject } from '../../shared/schema';
import { isFile, relativePath, toArray } from '../../shared/util';
import type { Carrier } from './carrier';
import { moveDevServer } from './dev-server';
import type { Draft } from './draft';
import type { EncoreCall } from './encore-recorder';
import { LOADERS } from './loaders';
import { originKey, memberOrigin } from './origins';
import { Code, codeIn, print, type Tree } from './print';

/** The preset does these by itself. */
const BUILT_IN =
  /^(?:reset|configureRuntimeEnvironment|splitEntryChunks|(?:en|dis)ableSingleRuntimeChunk|cleanupOutputBeforeBuild|enable(?:ReactPreset|BabelTypeScriptPreset|BuildCache)|configureFriendlyErrorsPlugin)$/;

const LOADER_METHODS: Record<string, string | undefined> = {
  enableSassLoader: 'sass-loader',
  enableLessLoader: 'less-loader',
  enablePostCssLoader: 'postcss-loader',
  enableTypeScriptLoader: 'ts-loader',
  enableVueLoader: 'vue-loader',
  configureCssLoader: 'css-loader',
  configureBabel: 'babel-loader',
};

/** The options that one of Encore's callbacks makes of these. */
function filled(callback: unknown, options: Tree): Tree {
  const returned: unknown = typeof callback === 'function' ? callback(options) : undefined;
  return isPlainObject(returned) ? returned : options;
}

/** Carries Encore's calls into a draft, and into the plain config that the file went on with. */
export class EncoreMover {
  readonly entry: Tree = {};
  /** Plugins that Encore would have made. */
  readonly plugins: Code[] = [];
  readonly copies: Tree[] = [];
  versioned = false;
  controllers: string | undefined;

  constructor(
    private readonly carrier: Carrier,
    private readonly draft: Draft,
    private readonly config: Tree,
  ) {}

  private way = (path: unknown): string =>
    relativePath(this.carrier.site.root, resolve(this.carrier.site.root, String(path)));

  private plugin(name: string, options: unknown): void {
    const { source, site, account } = this.carrier;
    const write = (bundler: string): string => `new ${bundler}.${name}(${print(options)})`;
    const code =
      site.bundler === 'rspack'
        ? source.using('rspack', '@rspack/core', write, 'rspack')
        : source.using('webpack', 'webpack', write);
    this.plugins.push(new Code(code.text, [...code.needs, ...codeIn(options).flatMap(({ needs }) => needs)]));
    account.carried.add(name);
  }

  private loader(name: string, options: Tree, method: string): void {
    const translated = LOADERS[name]!(options, this.carrier);
    this.draft.used.add(name);
    if (translated) this.draft.set(translated);
    else this.carrier.account.left.add(`The options of ${method}(). Merge a rule of your own for ${name}.`);
  }

  private copy(given: Tree): void {
    const { from, to, context, includeSubdirectories, pattern } = given;
    const below = context ? `${posix.relative(this.way(context), this.way(from))}/`.replace(/^\/$/, '') : '';
    this.copies.push({
      from: this.carrier.varying(given, 'from') ?? this.way(from) + (includeSubdirectories === false ? '/*' : ''),
      to: String(to ?? '[path][name].[versioned][ext]')
        .replace('[path]', `${below}[path]`)
        .replace(/\[(?:content)?hash(?::8)?\]/, '[contenthash]')
        .replace('.[ext]', '[ext]'),
      filter: typeof pattern === 'string' ? new Code(pattern) : pattern,
    });
    this.carrier.account.carried.add('copied files');
  }

  private bridge(path: unknown): void {
    const file = join(this.carrier.site.root, this.way(path));
    this.controllers = this.way(path);
    const { entrypoints = {} } = (isFile(file) ? JSON.parse(readFileSync(file, 'utf8')) : {}) as { entrypoints?: Tree };
    for (const [name, entry] of Object.entries(entrypoints))
      this.entry[name] = `./${this.way(join(dirname(file), String(entry)))}`;
    this.carrier.account.carried.add('the Stimulus bridge');
  }

  move({ method, args }: EncoreCall): void {
    const { carrier, draft, config } = this;
    const { 0: first, 1: second } = args;
    const on = !('0' in args) || Boolean(first);
    const loader = LOADER_METHODS[method];
    if (BUILT_IN.test(method))
      return void (/^(?:reset|configureRuntime)/.test(method) || carrier.account.replaced.add(`${method}()`));
    if (loader) {
      const defaults = { 'babel-loader': { presets: [], plugins: [] }, 'sass-loader': { sassOptions: {} } }[loader];
      carrier.account.replaced.add(`${method}()`);
      return this.loader(loader, filled(first, { ...defaults }), method);
    }
    switch (method) {
      case 'addEntry':
      case 'addStyleEntry':
        return void Object.assign(this.entry, { [String(first)]: second, [originKey(first)]: memberOrigin(args, '1') });
      case 'addEntries':
        return void Object.assign(this.entry, first);
      case 'setOutputPath':
        return draft.set({ outDir: carrier.varying(args, '0') ?? this.way(first) });
      case 'setPublicPath':
        return draft.set({ publicPath: carrier.varying(args, '0') ?? String(first).replace(/\/?$/, '/') });
      case 'setManifestKeyPrefix':
        return draft.set({
          manifest: { keyPrefix: carrier.varying(args, '0') ?? String(first).replace(/(?<=[^/])$/, '/') },
        });
      case 'enableVersioning':
        return void (this.versioned = on);
      case 'enableSourceMaps':
        return draft.set({ devtool: on ? 'source-map' : undefined });
      case 'enableIntegrityHashes':
        return draft.set({ integrity: on || undefined });
      case 'enableForkedTypeScriptTypesChecking':
        return draft.set({ typeCheck: true });
      case 'disableCssExtraction':
        return draft.set({ css: { extract: on ? false : undefined } });
      case 'enablePreactPreset':
        return draft.set({ scripts: { swc: { jsc: { transform: { react: { importSource: 'preact' } } } } } });
      case 'configureBabelPresetEnv':
        return this.loader('babel-loader', { presets: [['@babel/preset-env', filled(first, {})]] }, method);
      case 'enableStimulusBridge':
        return this.bridge(first);
      case 'copyFiles':
        return toArray(first).forEach((given) => this.copy(given as Tree));
      case 'addAliases':
        return void Object.assign((config.resolve as Tree).alias as Tree, first);
      case 'addExternals':
        return void (config.externals = [...toArray(config.externals), ...toArray(first)]);
      case 'addPlugin':
        return void (config.plugins as unknown[]).push(first);
      case 'addRule':
      case 'addLoader':
        return void ((config.module as Tree).rules as unknown[]).push(first);
      case 'addCacheGroup': {
        const { node_modules: packages } = second as Tree;
        if (!packages) break;
        return draft.set({ splitting: { groups: { [String(first)]: packages } } });
      }
      case 'autoProvideVariables':
        return this.plugin('ProvidePlugin', carrier.member(args, '0', method));
      case 'autoProvidejQuery': {
        // From version 4 on, a bundler gets jQuery as an ES module.
        const jquery = isOlder(carrier.site.declared.jquery ?? '3', '4') ? 'jquery' : ['jquery', 'default'];
        return this.plugin('ProvidePlugin', { $: jquery, jQuery: jquery, 'window.jQuery': jquery });
      }
      case 'configureDefinePlugin': {
        const constants = filled(first, { 'process.env': {} });
        const { 'process.env': variables, ...rest } = carrier.member({ constants }, 'constants') as Tree;
        const members = isPlainObject(variables)
          ? Object.entries(variables).map(([name, value]) => [`process.env.${name}`, value])
          : [['process.env', variables]];
        return this.plugin('DefinePlugin', { ...rest, ...Object.fromEntries(members) });
      }
      case 'configureWatchOptions':
        return void (config.watchOptions = filled(first, {}));
      case 'configureDevServerOptions':
        return draft.set({
          devServer: moveDevServer(carrier, filled(first, { static: {}, headers: {}, client: {} }), []),
        });
    }
    carrier.account.left.add(`${method}(), which has no counterpart. Say it in options or in plain webpack.`);
  }
}
