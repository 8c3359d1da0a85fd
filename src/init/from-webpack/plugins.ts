import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isPlainObject } from '../../shared/schema';
import { isFile, relativePath, toArray } from '../../shared/util';
import { isSpelledOut, type Carrier } from './carrier';
import type { Cuts } from './cuts';
import type { Draft } from './draft';
import { HTML_BUNDLER, pagesOfBundler } from './html-bundler';
import { Code, print, type Tree } from '../write/print';
import { Made } from '../read/stand-ins';

export const EMPTY_SCRIPT_REMOVERS = ['webpack-remove-empty-scripts', 'webpack-fix-style-only-entries'];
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
  ...['mini-css-extract-plugin', 'vue-loader', 'webpackbar', ...EMPTY_SCRIPT_REMOVERS],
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
    private readonly cuts: Cuts,
    private readonly draft: Draft,
    /** The old config's `context`, against which its plugins read paths. */
    private readonly context: string,
  ) {}

  private way = (path: string): string => relativePath(this.carrier.site.root, resolve(this.context, path));

  /** `keep` names some that are dealt with elsewhere, or that a kept rule needs. */
  move(given: unknown, keep: string[]): void {
    const { carrier, cuts, draft } = this;
    for (const plugin of toArray(given).filter((each) => each && each !== '...')) {
      const name = nameOf(plugin);
      draft.used.add(name);
      const options = keep.includes(name)
        ? undefined
        : carrier.attempt(() => this.replacement(name, optionsOf(plugin)));
      if (options && cuts.drop(plugin)) draft.set(options);
      if (!cuts.isDropped(plugin)) carrier.account.carried.add(name);
      else if (options) carrier.account.replaced.add(name);
    }
  }

  /** The options that take a plugin's place. Nothing where it must stay. */
  private replacement(name: string, options: Tree): Tree | undefined {
    if (name === 'fork-ts-checker-webpack-plugin') {
      const tsconfig = this.carrier.path(options.typescript, 'configFile');
      return { typeCheck: tsconfig && tsconfig !== 'tsconfig.json' ? { tsconfig } : true };
    }
    if (name === HTML_BUNDLER) return pagesOfBundler(this.carrier, options, this.context);
    if (name === 'DefinePlugin') {
      const isOnlyMode = JSON.stringify(options) === JSON.stringify({ 'process.env.NODE_ENV': `"${this.draft.mode}"` });
      const literal = this.carrier.sourceOf(options, 'process.env.NODE_ENV')?.parentPath;
      return isOnlyMode && (literal?.container as unknown[] | undefined)?.length === 1 ? {} : undefined;
    }
    if (name === 'clean-webpack-plugin' && Object.keys(options).some((key) => /^clean.*Patterns$/.test(key)))
      return undefined;
    if (!MINIFIERS.includes(name)) return REPLACED_PLUGINS.includes(name) ? {} : undefined;
    // Code may depend on these.
    const text = JSON.stringify(options);
    if (
      /"(?:keep_\w+":[^f]|reserved|mangle":false|pure_funcs|properties|ascii_only|test"|include"|exclude")/.test(text)
    )
      return undefined;
    return text.includes('"drop_console":true') ? { minify: { dropConsole: true } } : {};
  }

  /** Whether the `html` option can say what these instances of html-webpack-plugin do. If so, it then does. */
  movePages(instances: unknown[], entries: string[]): boolean {
    const { carrier, cuts } = this;
    const pages = instances.map(optionsOf);
    const usual = USUAL_TEMPLATES.find((file) => isFile(join(carrier.site.root, file)));
    const fits = (page: Tree): boolean =>
      Object.keys(page).every((key) => PAGE_KEYS.includes(key) || (key === 'scriptLoading' && page[key] === 'defer')) &&
      ['template', 'filename', 'favicon', 'chunks', 'excludeChunks', 'inject'].every((key) =>
        carrier.isFixed(page, key),
      ) &&
      carrier.attempt(() => [carrier.member(page, 'title'), carrier.member(page, 'templateParameters')]) !==
        undefined &&
      (page.template
        ? /^[^!?]*\.(?:html?|ejs)$/.test(String(page.template))
        : !usual && !isFile(join(this.context, 'src/index.ejs'))) &&
      /^(?:\.\/)?\w[\w/.-]*\.html$/.test(String(page.filename ?? 'index.html')) &&
      typeof page.templateParameters !== 'function' &&
      page.inject === pages[0]!.inject &&
      page.favicon === pages[0]!.favicon;
    if (!pages.every(fits) || !instances.every((each) => cuts.canDrop(each, true))) return false;
    for (const each of instances) cuts.drop(each);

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
  moveCopies(instances: unknown[], outDir: string): boolean {
    const { carrier, cuts } = this;
    const isFixed = (plugin: unknown): boolean =>
      cuts.canDrop(plugin, true) &&
      carrier.notes
        .outcomesWith(plugin)
        .every((made) => made.isNewExpression() && made.get('arguments').every(isSpelledOut));
    if (!instances.every(isFixed)) return false;
    const patterns = instances
      .map(optionsOf)
      .flatMap((options) => toArray(options.patterns ?? options))
      .map((each) => (isPlainObject(each) ? each : { from: each }));
    const ignoresOnlyTemplate = (pattern: Tree): boolean =>
      toArray((pattern.globOptions as Tree | undefined)?.ignore ?? pattern.ignore).every((glob) =>
        /(?:index\.html|\.DS_Store)$/.test(String(glob)),
      );
    const fits = (pattern: Tree): boolean =>
      Object.keys(pattern).every((key) => ['from', 'to', 'noErrorOnMissing', 'globOptions', 'ignore'].includes(key)) &&
      typeof pattern.from === 'string' &&
      existsSync(resolve(this.context, pattern.from)) &&
      typeof (pattern.to ?? '') === 'string' &&
      ignoresOnlyTemplate(pattern);
    if (!patterns.every(fits)) return false;

    for (const each of instances) cuts.drop(each);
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
