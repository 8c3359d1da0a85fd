// The methods of Laravel Mix 6.

import { join, posix } from 'node:path';
import { existsSync, statSync } from 'node:fs';
import { glob, isGlob } from '../../shared/glob';
import { isOlder } from '../../shared/peers';
import { isPlainObject } from '../../shared/schema';
import { isFile, toArray } from '../../shared/util';
import { CallMover, type Methods } from '../builder/call-mover';
import { devServerOption } from '../from-webpack/dev-server';
import { Code, quote, type Tree } from '../write/print';
import { Made, standIn } from '../read/stand-ins';

interface Output {
  sources: string[];
  to: string;
  isScript: boolean;
}

const ADVICE: Record<string, string> = {
  browserSync: 'Run browser-sync beside the watch script, or use the hot script.',
  then: 'Chain a command after the build in package.json, or merge a plugin that taps "done".',
  after: 'Chain a command after the build in package.json, or merge a plugin that taps "done".',
  before: 'Put a command before the build in package.json.',
  override: 'Make the same change to what createConfig() gives.',
  purgeCss: 'Use the "purge" option.',
  polyfill: 'Use the "scripts.polyfills" option.',
};
/** These only change what Mix says, or do what the preset does. */
const SETTLED_OPTIONS = ['notifications', 'clearConsole', 'legacyNodePolyfills', 'assetModules', 'imgLoaderOptions'];

export class MixMover extends CallMover {
  /** The options of `laravelMix()`. */
  readonly layer: Tree = {};
  private root: string | undefined;
  private runtimeFolder: string | undefined;
  private readonly outputs: Output[] = [];
  private readonly copies: [from: string, to: string][] = [];
  private readonly joins: [from: string[], to: string][] = [];
  private readonly extractions: [packages: unknown, to: string | undefined][] = [];

  private ways = (paths: unknown): string[] => toArray(paths).map(this.way);

  private output = (sources: unknown, to: unknown, isScript: boolean): string[] => {
    const { root } = this.carrier.site;
    const found = this.ways(sources).flatMap((path) => (isGlob(path) ? glob(root, path) : path));
    if (this.ways(sources).some(isGlob))
      this.leave(`The glob in ${this.call.method}()`, 'Its files are listed as they are today.');
    this.outputs.push({ sources: found, to: this.way(String(to).startsWith(root) ? to : `./${String(to)}`), isScript });
    return found;
  };

  private style = (source: unknown, to: unknown, pluginsAt: number): void => {
    const [file] = this.output(source, to, false);
    if (toArray(this.call.args[pluginsAt]).length)
      this.layer.postcss = { ...(this.layer.postcss as Tree), [file!]: this.argument(pluginsAt) };
  };

  private preprocessor =
    (name: string) =>
    (source: unknown, to: unknown, options: Tree | undefined, _plugins: unknown): void => {
      const { processUrls, ...rest } = options ?? {};
      this.style(source, to, 3);
      if (processUrls === false) this.draft.set({ css: { urls: false } });
      if (name === 'stylus') this.stylus(rest);
      else this.loader(`${name}-loader`, processUrls === undefined ? (options ?? {}) : rest);
    };

  private join = (from: unknown, to: unknown): void => void this.joins.push([this.ways(from), this.way(to)]);

  private copy = (from: unknown, to: unknown): void => {
    for (const each of this.ways(from)) this.copies.push([each, this.way(to)]);
  };

  private extract = (given: unknown, output: string | undefined): void => {
    const options = isPlainObject(given) ? given : { [typeof given === 'string' ? 'to' : 'libraries']: given };
    const { libraries, test, to = output } = options;
    if (typeof (test ?? libraries) === 'function')
      return this.leave('The function in extract()', 'List the packages in "extract".');
    const packages =
      libraries instanceof RegExp ? new RegExp(String.raw`node_modules[\\/](?:${libraries.source})`, 'i') : libraries;
    this.extractions.push([test ?? (toArray(packages).length ? packages : true), to as string | undefined]);
  };

  private vue = (options: Tree | undefined): void => {
    const { version, runtimeOnly, extractStyles, options: loader = {} } = options ?? {};
    const declared = this.carrier.site.declared.vue;
    if (version === 2 || isOlder(declared ?? '3', '3'))
      return this.leave(
        'vue(), since this is Vue 2',
        'Move to Vue 3, or merge a rule for vue-loader 15 and its plugin.',
      );
    if (!declared) this.draft.set({ vue: true });
    // vue-loader finds out by itself whether it compiles for a server.
    const { optimizeSSR: _, ...rest } = loader as Tree;
    this.loader('vue-loader', rest);
    if (runtimeOnly) this.merge({ resolve: { alias: { vue$: 'vue/dist/vue.runtime.esm-bundler.js' } } });
    if (extractStyles) this.leave('extractStyles in vue()', 'Scripts now add these styles to the page.');
    this.rest(options, 'version', 'runtimeOnly', 'extractStyles', 'options', 'useVueStyleLoader');
  };

  private options = (options: Tree): void => {
    const { processCssUrls, postCss, hmrOptions, manifest, publicPath, resourceRoot, runtimeChunkPath, terser, vue } =
      options;
    const { host, port, https } = (hmrOptions ?? {}) as Tree;
    const { terserOptions: { compress = {} } = {} } = (terser ?? {}) as { terserOptions?: { compress?: Tree } };
    this.draft.set({
      css: {
        urls: processCssUrls === false ? false : undefined,
        postcss: { plugins: postCss && this.carrier.member(options, 'postCss') },
      },
      devServer: {
        host: host && this.carrier.member(hmrOptions, 'host'),
        port: port && this.carrier.member(hmrOptions, 'port'),
        server: https ? 'https' : undefined,
      },
      minify: { dropConsole: Boolean(compress.drop_console) || undefined },
    });
    if (manifest !== undefined) this.layer.manifest = manifest;
    if (resourceRoot) this.layer.resourceRoot = resourceRoot;
    if (publicPath) this.root = this.way(publicPath);
    if (runtimeChunkPath) this.runtimeFolder = String(runtimeChunkPath);
    if (vue) this.loader('vue-loader', vue as Tree);
    this.rest(terser, 'extractComments', 'parallel', 'terserOptions');
    this.rest(compress, 'drop_console', 'warnings');
    const read = [
      'processCssUrls',
      'postCss',
      'hmrOptions',
      'manifest',
      'publicPath',
      'resourceRoot',
      'runtimeChunkPath',
      'terser',
      'vue',
    ];
    this.rest(options, ...read, ...SETTLED_OPTIONS);
  };

  private webpackConfig = (given: unknown): void => {
    const config = (typeof given === 'function' ? given(standIn('webpack'), {}) : given) as Tree;
    // The function's own `webpack` is gone from the new file.
    const isOfParameter = (plugin: unknown): plugin is Made =>
      typeof given === 'function' && given.length > 0 && plugin instanceof Made && plugin.module === 'webpack';
    const plugins = toArray(config.plugins);
    for (const { member, args } of plugins.filter(isOfParameter)) this.plugin(member, this.carrier.member(args, '0'));
    if (plugins.some(isOfParameter)) config.plugins = plugins.filter((plugin) => !isOfParameter(plugin));
    this.draft.set({ devServer: devServerOption(this.carrier, (config.devServer ?? {}) as Tree) });
    this.mergeOwn(config);
  };

  protected readonly methods: Methods = {
    js: (sources: unknown, to: unknown) => this.output(sources, to, true),
    ts: (sources: unknown, to: unknown, options: Tree | undefined) => {
      this.output(sources, to, true);
      this.loader('ts-loader', options ?? {});
    },
    react: (options: Tree | undefined) => (this.builtIn(), this.rest(options)),
    preact: () => this.draft.set({ scripts: { swc: { jsc: { transform: { react: { importSource: 'preact' } } } } } }),
    vue: this.vue,

    sass: this.preprocessor('sass'),
    less: this.preprocessor('less'),
    stylus: this.preprocessor('stylus'),
    postCss: (source: unknown, to: unknown, _plugins: unknown) => this.style(source, to, 2),
    css: (source: unknown, to: unknown, _plugins: unknown) => this.style(source, to, 2),

    scripts: this.join,
    styles: this.join,
    combine: this.join,
    babel: (from: unknown, to: unknown) => {
      this.join(from, to);
      this.leave('The compiling that babel() does', 'Its files are joined as they are.');
    },
    minify: (from: unknown, to: unknown) => {
      if (to) return this.join(from, to);
      for (const file of this.ways(from)) this.join(file, file.replace(/\.\w+$/, '.min$&'));
    },
    copy: this.copy,
    copyDirectory: this.copy,

    extract: this.extract,
    extractVendors: this.extract,
    version: (files: unknown) => {
      this.draft.set({ hashing: true });
      if (files) this.layer.listed = this.ways(files);
    },
    sourceMaps: (inProduction: unknown, whileDeveloping: unknown, otherwise: unknown) => {
      const isOff = inProduction !== undefined && !inProduction;
      const built = isOff ? undefined : (otherwise ?? 'source-map');
      this.draft.set({ devtool: this.draft.mode === 'production' ? built : (whileDeveloping ?? 'eval-source-map') });
    },
    setPublicPath: (path: unknown) => void (this.root = this.way(path)),
    setResourceRoot: (_path: unknown) => void (this.layer.resourceRoot = this.argument(0)),
    autoload: (libraries: Record<string, string | string[]>) => {
      const names = Object.entries(libraries).flatMap(([library, given]) =>
        toArray(given).map((name) => [name, library]),
      );
      this.plugin('ProvidePlugin', Object.fromEntries(names));
    },
    define: (_constants: unknown) => this.plugin('DefinePlugin', this.argument(0)),
    alias: (aliases: Record<string, string | { raw: string }>) => {
      const absolute = (path: string): Code =>
        new Code(`path.resolve(${quote(this.way(path))})`, [['path', 'node:path']]);
      const all = Object.entries(aliases).map(([name, to]) => [name, typeof to === 'string' ? absolute(to) : to.raw]);
      this.merge({ resolve: { alias: Object.fromEntries(all) } });
    },
    babelConfig: (config: Tree) => this.loader('babel-loader', config),
    options: this.options,
    webpackConfig: this.webpackConfig,
    disableNotifications: () => {},
    disableSuccessNotifications: () => {},
  };

  protected override adviceFor(method: string): string {
    return ADVICE[method] ?? 'If a Mix plugin adds it, merge the webpack plugin or rule that it stands for.';
  }

  /** Mix takes a path without an extension for a folder, and the output folder's own name may be left out of it. */
  finish(): void {
    const { root: project } = this.carrier.site;
    const root = this.root ?? (isFile(join(project, 'artisan')) ? 'public' : '');
    const inRoot = (path: string): string => (`${path}/`.startsWith(`${root}/`) ? path.slice(root.length + 1) : path);
    const isFolder = (path: string): boolean =>
      !posix.extname(path) || (existsSync(join(project, path)) && statSync(join(project, path)).isDirectory());
    const stem = (path: string): string => path.slice(0, path.length - posix.extname(path).length);
    const nameOf = ({ sources, to }: Output): string =>
      isFolder(to) ? posix.join(inRoot(to), stem(posix.basename(sources[0] ?? ''))) : stem(inRoot(to));

    const entries: Record<string, string[]> = {};
    for (const output of this.outputs)
      (entries[nameOf(output)] ??= []).push(...output.sources.map((path) => path.replace(/^(?!\.\.\/)/, './')));
    const entry = Object.fromEntries(
      Object.entries(entries).map(([name, list]) => [name, list.length > 1 ? list : list[0]]),
    );
    const patterns = this.copies.map(([from, to]) => ({
      from,
      to: posix.relative(root, to) + (from.includes('**') ? '/[base]' : ''),
    }));
    this.draft.set({
      entry: this.outputs.length ? entry : new Code('{}'),
      outDir: root === 'public' ? undefined : root || '.',
      copy: { patterns, join: Object.fromEntries(this.joins.map(([from, to]) => [posix.relative(root, to), from])) },
    });

    if (!this.extractions.length) return;
    const last = this.outputs.findLast(({ isScript }) => isScript);
    const folder = last ? posix.dirname(nameOf(last)) : 'js';
    const groups = this.extractions.map(([packages, to]) => [
      to ? inRoot(this.way(`./${to}`)).replace(/\.js$/, '') : posix.join(folder, 'vendor'),
      packages,
    ]);
    const runtime = posix.join(this.runtimeFolder ?? folder, 'manifest');
    this.layer.extract = groups.join() === 'js/vendor,true' || Object.fromEntries(groups);
    this.layer.runtime = runtime === 'js/manifest' ? undefined : runtime;
  }
}
