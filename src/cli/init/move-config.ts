import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { BABEL_CONFIGS } from '../../features/scripts/babel';
import { POSTCSS_CONFIGS } from '../../features/styles/postcss-configs';
import { configsIn } from '../../kit/tool-configs';
import { isPlainObject } from '../../shared/schema';
import type { Mode } from '../../shared/targets';
import { escapeRegExp, isFile, relativePath, toArray } from '../../shared/util';
import type { Carrier } from './carrier';
import { moveDevServer } from './dev-server';
import { Draft } from './draft';
import { nameOf, optionsOf, PluginMover } from './plugins';
import { print, type Tree } from './print';
import { RuleMover } from './rules';
import { entryNames, moveEntry, plainWebpack } from './settings';

const HTML = 'html-webpack-plugin';
const COPY = 'copy-webpack-plugin';
const EXTRACT = 'mini-css-extract-plugin';

/** Whether anything but the build's own pages knows a script by its name: a server, a manifest, a template's own tag. */
function namesMatter(config: Tree, pages: Tree[], context: string): boolean {
  const entries = entryNames(config);
  const { filename = '[name].js', library } = (config.output ?? {}) as Tree;
  const onPage = (name: string): boolean =>
    pages.some(
      ({ chunks, excludeChunks }) =>
        (!Array.isArray(chunks) || chunks.includes(name)) && !toArray(excludeChunks).includes(name),
    );
  const templates = pages
    .map(({ template }) => resolve(context, String(template)))
    .filter(isFile)
    .map((file) => readFileSync(file, 'utf8'));
  const named = (name: string): boolean =>
    templates.some((text) => text.includes(basename(String(filename).replace('[name]', name))));
  return Boolean(library) || entries.some((name) => !onPage(name) || named(name));
}

/** Whether the output folder may hold files that someone put there. */
function mayHoldOwnFiles(root: string, outDir: string): boolean {
  const ignored = isFile(join(root, '.gitignore')) ? readFileSync(join(root, '.gitignore'), 'utf8') : '';
  const isIgnored = new RegExp(`^(?:\\*\\*)?/?${escapeRegExp(relativePath(root, outDir))}/?\\*?\\s*$`, 'm').test(
    ignored,
  );
  return !isIgnored && existsSync(outDir) && readdirSync(outDir).length > 0;
}

function keepNames(carrier: Carrier, draft: Draft, output: Tree, extractor: unknown): void {
  const styles = optionsOf(extractor);
  const js = carrier.member(output, 'filename') ?? '[name].js';
  draft.set({
    filenames: {
      js: typeof output.filename === 'function' ? undefined : js,
      chunk: carrier.member(output, 'chunkFilename'),
      css: extractor && (carrier.member(styles, 'filename') ?? '[name].css'),
      cssChunk: carrier.member(styles, 'chunkFilename'),
      asset: carrier.member(output, 'assetModuleFilename'),
    },
    splitting: false,
    css: { extract: !extractor && draft.used.has('css-loader') ? false : undefined },
  });
  if (typeof output.filename === 'function') Object.assign(draft.webpack.output as Tree, { filename: js });
  carrier.account.carried.add('the names of emitted files');
}

/** A config that the old build did not use must not start to count. */
function ignoreUnusedConfigs({ site: { root } }: Carrier, draft: Draft): void {
  if (!draft.used.has('babel-loader') && configsIn(root, BABEL_CONFIGS).length)
    draft.set({ scripts: { compiler: 'swc' } });
  if (!draft.used.has('postcss-loader') && configsIn(root, POSTCSS_CONFIGS).length)
    draft.set({ css: { postcss: false } });
}

/** Works out the new config for one mode of one old config. */
export function moveConfig(carrier: Carrier, config: Tree, mode: Mode): Draft {
  const { site, account } = carrier;
  const { root } = site;
  const draft = new Draft();
  const [output, optimization, module, resolving] = ['output', 'optimization', 'module', 'resolve'].map(
    (key) => (config[key] ?? {}) as Tree,
  ) as [Tree, Tree, Tree, Tree];
  const context = resolve(root, String(config.context ?? '.'));
  const outDir = resolve(root, String(output.path ?? 'dist'));
  const plugins = toArray(config.plugins).filter(Boolean);
  const instances = (name: string): unknown[] => plugins.filter((plugin) => nameOf(plugin) === name);
  const pages = instances(HTML).map(optionsOf);
  const fixedNames = namesMatter(config, pages, context);

  const publicPath = carrier.member(output, 'publicPath', 'publicPath');
  draft.set({
    entry: moveEntry(carrier, config, context),
    outDir: [carrier.path(output, 'path')].find((path) => path !== 'dist'),
    publicPath: ['', 'auto', './'].includes(publicPath as string) ? undefined : publicPath,
  });
  for (const key of ['outDir', 'publicPath']) if (draft.options[key]) account.carried.add(key);
  const ownSplitting = fixedNames ? [] : ['optimization.splitChunks', 'optimization.runtimeChunk'];
  draft.webpack = plainWebpack(carrier, config, [
    ...ownSplitting,
    ...(isPlainObject(output.clean) ? [] : ['output.clean']),
  ]);

  const mover = new PluginMover(carrier, draft, context);
  const moved = [
    ...(!pages.length || mover.movePages(pages, entryNames(config)) ? [HTML] : []),
    ...(mover.moveCopies(instances(COPY).map(optionsOf)) ? [COPY] : []),
  ];
  if (!pages.length) draft.set({ html: false });
  if (!moved.includes(COPY) && existsSync(join(root, 'public'))) draft.set({ copy: { publicDir: false } });

  const rules = new RuleMover(carrier, draft, fixedNames).move(module.rules);
  const keptText = print(rules);
  const needed = [
    ...(/\.loader\b/.test(keptText) ? [EXTRACT] : []),
    ...(keptText.includes('vue-loader') ? ['vue-loader'] : []),
  ];
  Object.assign(draft.webpack.module as Tree, { rules });
  Object.assign(draft.webpack.resolve as Tree, { plugins: mover.move(resolving.plugins) });
  Object.assign(draft.webpack.optimization as Tree, { minimizer: mover.move(optimization.minimizer) });
  draft.webpack.plugins = mover.move(
    plugins.filter((plugin) => !moved.includes(nameOf(plugin))),
    needed,
  );
  if (context !== root && (rules.length || (draft.webpack.plugins as unknown[]).length))
    account.left.add(
      `context, ${relativePath(root, context)}. Relative paths in the rules and plugins that were kept now start at the project's folder.`,
    );

  if (fixedNames) keepNames(carrier, draft, output, instances(EXTRACT)[0]);
  else if (output.filename) account.replaced.add('the names of emitted files, which now have hashes');
  ignoreUnusedConfigs(carrier, draft);
  const cleaned = output.clean || draft.used.has('clean-webpack-plugin');
  if (!cleaned && mayHoldOwnFiles(root, outDir)) draft.set({ clean: false });

  if (mode === 'production') {
    const devtool = carrier.member(config, 'devtool');
    draft.set({
      devtool: devtool && !/^'(?:none|.*eval.*)'$/.test(print(devtool)) ? devtool : undefined,
      minify: optimization.minimize === false ? false : undefined,
    });
    if (config.mode === 'development') account.replaced.add('mode, so that a build is now one for production');
    return draft;
  }
  const { publicDir = 'public' } = (draft.options.copy ?? {}) as Tree;
  // webpack-dev-server offers public/ unless it is told otherwise.
  const old = { ...(existsSync(join(root, 'public')) && { static: 'public' }), ...(config.devServer as Tree) };
  const served = [...(publicDir ? [join(root, publicDir as string)] : []), ...(pages.length ? [outDir] : [])];
  draft.set({ devServer: moveDevServer(carrier, old, served) });
  return draft;
}
