import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { ROUTER } from '../../shared/packages';
import { BABEL_CONFIGS } from '../../features/scripts/babel';
import { POSTCSS_CONFIGS } from '../../features/styles/postcss-configs';
import { configsIn } from '../../kit/tool-configs';
import { isStyleOnly } from '../../shared/file-types';
import { isPlainObject } from '../../shared/schema';
import { escapeRegExp, isFile, relativePath, toArray } from '../../shared/util';
import type { Carrier } from './carrier';
import type { Cuts } from './cuts';
import { updateDevServer } from './dev-server';
import type { Draft } from './draft';
import { HTML_BUNDLER } from './html-bundler';
import type { Site } from '../plan';
import { EMPTY_SCRIPT_REMOVERS, nameOf, optionsOf, PluginMover } from './plugins';
import type { Tree } from '../write/print';
import { RuleMover } from './rules';
import { serves } from '../read/scripts';
import { entryNames, moveSettings } from './settings';

const HTML = 'html-webpack-plugin';
const COPY = 'copy-webpack-plugin';
const EXTRACT = 'mini-css-extract-plugin';

/** What holds for all that the scripts build with one config. */
export interface Habits {
  /** Whether the emitted files keep their names. */
  fixedNames: boolean;
  /** Whether the output folder may hold files that this build did not write. */
  sharesFolder: boolean;
}

const instancesOf = (config: Tree, name: string): unknown[] =>
  toArray(config.plugins).filter((plugin) => plugin && nameOf(plugin) === name);
const outDirOf = (root: string, config: Tree): string => resolve(root, String((config.output as Tree)?.path ?? 'dist'));

/** Whether the author chose a script's name, or anything but the build's own pages knows it: a server, a manifest, a template. */
function namesMatter({ find }: Site, config: Tree): boolean {
  const { filename = '[name].js', library } = (config.output ?? {}) as Tree;
  const pages = instancesOf(config, HTML).map(optionsOf);
  const onPage = (name: string): boolean =>
    pages.some(
      ({ chunks, excludeChunks }) =>
        (!Array.isArray(chunks) || chunks.includes(name)) && !toArray(excludeChunks).includes(name),
    );
  const named = (name: string): boolean =>
    Boolean(
      find(
        new RegExp(`(?<!src)["'/]${escapeRegExp(basename(String(filename).replace('[name]', name)))}`),
        /\.(?:html|ejs|twig|php)$|manifest\.json$/,
      ),
    );
  const chosen = filename !== '[name].js' && !/hash/.test(String(filename));
  return Boolean(library) || chosen || entryNames(config).some((name) => !onPage(name) || named(name));
}

function mayHoldOwnFiles({ root, json }: Site, outDir: string): boolean {
  const way = escapeRegExp(relativePath(root, outDir));
  const ignored = isFile(join(root, '.gitignore')) ? readFileSync(join(root, '.gitignore'), 'utf8') : '';
  const isIgnored = new RegExp(`^(?:\\*\\*)?/?${way}/?\\*?\\s*$`, 'm').test(ignored);
  const commands = Object.values(json.scripts ?? {}).flatMap((text) => text.split(/[&|;]/));
  const writes = (command: string): boolean =>
    new RegExp(`\\s(?:\\./)?${way}\\b`).test(command) &&
    /\b(?:cpy?|cpx|copy\w*|sass|tsc|postcss|tailwindcss|babel|mv)\s/.test(command);
  return commands.some(writes) || (!isIgnored && existsSync(outDir) && readdirSync(outDir).length > 0);
}

/** `configs` are those that decide: the ones for production, where there are any. */
export function habitsOf(site: Site, configs: Tree[]): Habits {
  const fixedNames = configs.some((config) => namesMatter(site, config));
  const cleans = (config: Tree): boolean =>
    Boolean((config.output as Tree)?.clean) || instancesOf(config, 'clean-webpack-plugin').length > 0;
  const shares = (config: Tree): boolean =>
    !cleans(config) && (fixedNames || mayHoldOwnFiles(site, outDirOf(site.root, config)));
  return { fixedNames, sharesFolder: configs.some(shares) };
}

/** Whether an entry of only stylesheets left an empty script, which a template may load. */
function leavesEmptyScripts({ entry }: Tree, { used }: Draft): boolean {
  const sources = (isPlainObject(entry) ? Object.values(entry) : [entry]).map((each) =>
    toArray(isPlainObject(each) ? each.import : each).map(String),
  );
  return sources.some(isStyleOnly) && !EMPTY_SCRIPT_REMOVERS.some((name) => used.has(name));
}

function keepNames(carrier: Carrier, draft: Draft, config: Tree, extractor: unknown, stylesAreOurs: boolean): void {
  const styles = optionsOf(extractor);
  draft.set({
    filenames: {
      js: (config.output as Tree | undefined)?.filename ? undefined : '[name].js',
      css: extractor && (carrier.member(styles, 'filename') ?? '[name].css'),
    },
    splitting: false,
    css: {
      extract: ![EXTRACT, HTML_BUNDLER].some((name) => draft.used.has(name)) && stylesAreOurs ? false : undefined,
      entryScripts: leavesEmptyScripts(config, draft) || undefined,
    },
  });
  carrier.account.carried.add('the names of emitted files');
}

/** A config that the old build did not use must not start to count. */
export function ignoreUnusedConfigs({ root }: Site, draft: Draft): void {
  if (!draft.used.has('babel-loader') && configsIn(root, BABEL_CONFIGS).length)
    draft.set({ scripts: { compiler: 'swc' } });
  if (!draft.used.has('postcss-loader') && configsIn(root, POSTCSS_CONFIGS).length)
    draft.set({ css: { postcss: false } });
}

/** Works out what one script's config can do without, and the options that then say the same. */
export function moveConfig(carrier: Carrier, cuts: Cuts, draft: Draft, config: Tree, habits: Habits): void {
  const { site, account } = carrier;
  const { root } = site;
  const [output, optimization, module, resolving] = ['output', 'optimization', 'module', 'resolve'].map(
    (key) => (config[key] ?? {}) as Tree,
  ) as [Tree, Tree, Tree, Tree];
  const fixedNames = habits.fixedNames || cuts.cautious;
  if (!cuts.cautious) moveSettings(carrier, cuts, draft, config);

  const mover = new PluginMover(carrier, cuts, draft, resolve(root, String(config.context ?? '.')));
  const [pages, copies, [extractor]] = [HTML, COPY, EXTRACT].map((name) => instancesOf(config, name)) as [
    unknown[],
    unknown[],
    unknown[],
  ];
  const ownPages = pages.length > 0 && !mover.movePages(pages, entryNames(config));
  if (!pages.length) draft.set({ html: false });
  // Ours would start its URLs at `/`.
  else if ((output.publicPath ?? 'auto') === 'auto' && Object.keys(site.declared).some((name) => ROUTER.test(name)))
    draft.set({ publicPath: 'auto' });
  if (!mover.moveCopies(copies, outDirOf(root, config)) && existsSync(join(root, 'public')))
    draft.set({ copy: { publicDir: false } });

  const rules = new RuleMover(carrier, cuts, draft, ownPages);
  rules.move(module.rules);
  const oddNames = fixedNames && extractor && typeof (optionsOf(extractor).filename ?? '') !== 'string';
  const needed = [HTML, COPY, ...rules.keptLoaders, ...(oddNames ? [EXTRACT] : [])];
  for (const list of [config.plugins, resolving.plugins, optimization.minimizer]) mover.move(list, needed);

  if (fixedNames)
    keepNames(carrier, draft, config, account.replaced.has(EXTRACT) ? extractor : undefined, rules.replacesStyles);
  else {
    for (const key of ['filename', 'chunkFilename', 'assetModuleFilename'])
      if (cuts.take(output, key)) account.replaced.add('the names of emitted files, which have hashes');
    for (const key of ['splitChunks', 'runtimeChunk'])
      if (cuts.take(optimization, key)) account.replaced.add(`optimization.${key}`);
  }
  ignoreUnusedConfigs(site, draft);
  if (habits.sharesFolder) draft.set({ clean: false });

  const { publicDir = 'public' } = (draft.options.copy ?? {}) as Tree;
  const served = [
    ...(publicDir ? [join(root, publicDir as string)] : []),
    ...(pages.length && !habits.sharesFolder ? [outDirOf(root, config)] : []),
  ];
  const devServer = (config.devServer ?? {}) as Tree;
  updateDevServer(carrier, cuts, draft, devServer, served);
  // webpack-dev-server offers public/ unless it is told otherwise.
  const losesPublic =
    existsSync(join(root, 'public')) && publicDir !== 'public' && !(devServer.static ?? devServer.contentBase);
  if (losesPublic && serves(draft.run)) draft.set({ devServer: { static: 'public' } });
}
