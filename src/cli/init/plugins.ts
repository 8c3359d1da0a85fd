import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isPlainObject } from '../../shared/schema';
import { isFile, relativePath, toArray } from '../../shared/util';
import type { Carrier } from './carrier';
import type { Draft } from './draft';
import { Code, print, type Tree } from './print';
import { Made } from './stand-ins';

/** By package, or by name for webpack's own. The preset does their job, whatever their options. */
export const REPLACED_PLUGINS = [
  ...[
    'css-minimizer',
    'optimize-css-assets',
    'clean',
    'case-sensitive-paths',
    'friendly-errors',
    'progress-bar',
    'tsconfig-paths',
    'fork-ts-checker',
    'speed-measure',
    '@pmmmwh/react-refresh',
  ].map((name) => `${name}-webpack-plugin`),
  ...[
    'HotModuleReplacement',
    'NamedModules',
    'HashedModuleIds',
    'NoEmitOnErrors',
    'Progress',
    'ModuleConcatenation',
  ].map((name) => `${name}Plugin`),
  ...[
    'mini-css-extract-plugin',
    'vue-loader',
    'webpackbar',
    'webpack-remove-empty-scripts',
    'webpack-fix-style-only-entries',
  ],
];
export const MINIFIERS = ['terser-webpack-plugin', 'uglifyjs-webpack-plugin'];

const PAGE_KEYS = [
  'template',
  'title',
  'filename',
  'chunks',
  'excludeChunks',
  'inject',
  'favicon',
  'templateParameters',
  'minify',
  'hash',
  'cache',
  'chunksSortMode',
  'xhtml',
  'showErrors',
];
const USUAL_TEMPLATES = ['src/index.html', 'index.html', 'public/index.html'];
const OWN_CONSTANTS = /^(?:process\.env\.NODE_ENV|NODE_ENV|__VUE_(?:OPTIONS_API|PROD_\w+)__)$/;

export function nameOf(plugin: unknown): string {
  if (!(plugin instanceof Made))
    return (typeof plugin === 'function' ? plugin : (plugin as object).constructor).name || 'a plugin';
  return plugin.module === 'webpack' ? plugin.member : /^(?:@[^/]+\/)?[^/]+/.exec(plugin.module)![0];
}

export const optionsOf = (plugin: unknown): Tree => (plugin instanceof Made && (plugin.args[0] as Tree)) || {};

/** Works out what becomes of each of an old config's plugins. */
export class PluginMover {
  constructor(
    private readonly carrier: Carrier,
    private readonly draft: Draft,
    /** The old config's `context`, against which its plugins read paths. */
    private readonly context: string,
  ) {}

  private way = (path: string): string => relativePath(this.carrier.site.root, resolve(this.context, path));

  /** Gives the plugins that stay. `keep` names some that a kept rule needs. */
  move(given: unknown, keep: string[] = []): unknown[] {
    const plugins = toArray(given).filter((plugin) => plugin && plugin !== '...');
    return plugins.flatMap((plugin) => {
      const name = nameOf(plugin);
      this.draft.used.add(name);
      if (keep.includes(name) || !this.isReplaced(name, optionsOf(plugin)))
        return this.carrier.verbatim(plugin, name) ?? [];
      this.carrier.account.replaced.add(name);
      return [];
    });
  }

  private isReplaced(name: string, options: Tree): boolean {
    if (name === 'fork-ts-checker-webpack-plugin') {
      const tsconfig = this.carrier.path(options.typescript, 'configFile');
      this.draft.set({ typeCheck: tsconfig && tsconfig !== 'tsconfig.json' ? { tsconfig } : true });
    }
    if (name === 'DefinePlugin') {
      const names = Object.entries(options).flatMap(([key, value]) =>
        key === 'process.env' && isPlainObject(value) ? Object.keys(value) : key,
      );
      return (
        names.length > 0 &&
        names.every((key) => OWN_CONSTANTS.test(key)) &&
        !/process\.env\b(?!['"]|\.NODE_ENV)|\.\.\./.test(this.carrier.textOf(options))
      );
    }
    if (!MINIFIERS.includes(name)) return REPLACED_PLUGINS.includes(name);
    // Code may depend on these.
    const text = JSON.stringify(options);
    if (/"(?:keep_\w+":[^f]|reserved|mangle":false|pure_funcs|properties)/.test(text)) return false;
    if (text.includes('"drop_console":true')) this.draft.set({ minify: { dropConsole: true } });
    return true;
  }

  /** Whether the `html` option can say what these instances of html-webpack-plugin do. If so, it then does. */
  movePages(pages: Tree[], entries: string[]): boolean {
    const { carrier } = this;
    const usual = USUAL_TEMPLATES.find((file) => isFile(join(carrier.site.root, file)));
    const fits = (page: Tree): boolean =>
      Object.keys(page).every((key) => PAGE_KEYS.includes(key) || (key === 'scriptLoading' && page[key] === 'defer')) &&
      ['template', 'filename', 'favicon', 'chunks'].every((key) => !carrier.varying(page, key)) &&
      (page.template
        ? /^[^!?]*\.(?:html?|ejs)$/.test(String(page.template))
        : !usual && !isFile(join(this.context, 'src/index.ejs'))) &&
      /^(?:\.\/)?\w[\w/.-]*\.html$/.test(String(page.filename ?? 'index.html')) &&
      typeof page.templateParameters !== 'function' &&
      page.inject === pages[0]!.inject &&
      page.favicon === pages[0]!.favicon;
    if (!pages.every(fits)) return false;

    const named = pages.map((page) => {
      const template = page.template ? this.way(page.template as string) : undefined;
      const listed = (Array.isArray(page.chunks) ? (page.chunks as string[]) : entries).filter(
        (name) => entries.includes(name) && !toArray(page.excludeChunks).includes(name),
      );
      const own = {
        template: template === usual ? undefined : template,
        title: carrier.member(page, 'title'),
        data: carrier.member(page, 'templateParameters'),
        // An empty list would be pruned as if it said nothing.
        entries: listed.length === entries.length ? undefined : (listed.length && listed) || new Code('[]'),
      };
      return [String(page.filename ?? 'index.html').replace(/^\.\//, ''), own] as const;
    });
    const [{ inject, favicon }, [filename, first]] = [pages[0]!, named[0]!];
    const single = named.length === 1 && filename === 'index.html' && !first.entries;
    const all = Object.fromEntries(named.map(([name, own]) => [name, print(own) === '{}' ? new Code('{}') : own]));
    this.draft.set({
      html: {
        ...(single ? first : { pages: all }),
        inject: inject === false || inject === 'body' ? inject : undefined,
        favicon: favicon && this.way(favicon as string),
      },
    });
    carrier.account.carried.add(pages.length > 1 ? 'the pages' : 'the page');
    return true;
  }

  /** The same for the `copy` option and instances of copy-webpack-plugin. */
  moveCopies(instances: unknown[]): boolean {
    const { carrier } = this;
    const patterns = instances
      .flatMap((options) => toArray((options as Tree).patterns ?? options))
      .map((each) => (isPlainObject(each) ? each : { from: each }));
    const ignoresOnlyTemplate = (pattern: Tree): boolean =>
      toArray((pattern.globOptions as Tree | undefined)?.ignore ?? pattern.ignore).every((glob) =>
        /(?:index\.html|\.DS_Store)$/.test(String(glob)),
      );
    const fits = (pattern: Tree): boolean =>
      Object.keys(pattern).every(
        (key) =>
          ['from', 'to', 'noErrorOnMissing', 'globOptions', 'ignore'].includes(key) && !carrier.varying(pattern, key),
      ) &&
      typeof pattern.from === 'string' &&
      existsSync(resolve(this.context, pattern.from)) &&
      typeof (pattern.to ?? '') === 'string' &&
      ignoresOnlyTemplate(pattern);
    if (!patterns.every(fits)) return false;

    const outDir = resolve(carrier.site.root, String(this.draft.options.outDir ?? 'dist'));
    const copies = patterns.map(({ from, to = '' }) => ({
      from: this.way(from as string),
      to: relativePath(outDir, resolve(outDir, to as string)) + (/[^.]\/$/.test(to as string) ? '/' : '') || undefined,
    }));
    const isPublic = ({ from, to }: (typeof copies)[number]): boolean =>
      !to && statSync(join(carrier.site.root, from)).isDirectory();
    const folder = copies.find((each) => each.from === 'public' && isPublic(each)) ?? copies.find(isPublic);
    const unwanted = existsSync(join(carrier.site.root, 'public')) ? false : undefined;
    this.draft.set({
      copy: {
        publicDir: folder?.from === 'public' ? undefined : (folder?.from ?? unwanted),
        patterns: copies.filter((each) => each !== folder),
      },
    });
    if (copies.length) carrier.account.carried.add('copied files');
    return true;
  }
}
