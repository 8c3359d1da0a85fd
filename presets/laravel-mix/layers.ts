// Turns what a Mix file has asked for into layers of options.

import { existsSync, statSync } from 'node:fs';
import { posix, relative, resolve } from 'node:path';
import { globSync } from 'tinyglobby';
import type { LoaderContext } from 'webpack';
import type { Context, Layer, Options } from 'webpack-prefab';
import { laravelMix } from './index';
import type { Given, Packages, Recipe } from './recipe';
import { tasks } from './tasks';

/** The preset compiles all that these do. */
const USUAL_BABEL =
  /^(?:@babel\/)?(?:(?:preset-)?(?:env|react|typescript)$|(?:plugin-)?(?:syntax-|(?:proposal|transform)-(?:runtime|class-prop|object-rest|optional-ch|nullish|private-)))/;

const way = (path: string): string => relative('.', path).replaceAll('\\', '/');
const stem = (path: string): string => path.slice(0, path.length - posix.extname(path).length);
const isFolder = (path: string): boolean => (existsSync(path) ? statSync(path).isDirectory() : !posix.extname(path));

/** Mix gives each stylesheet its own options. Here a prelude is for its own file, and the other options are for all. */
function languageOptions({ styles, switches }: Recipe, language: 'sass' | 'less'): Given {
  const own = [...styles].filter(([, each]) => each.language === language);
  const [{ globalStyles } = {}] = (switches.get('vue') ?? []) as {
    globalStyles?: string | Record<string, string | string[]>;
  }[];
  const byEnding = typeof globalStyles === 'string' ? { scss: globalStyles } : (globalStyles ?? {});
  const forVue = (language === 'sass' ? ['scss', 'sass'] : ['less']).flatMap((ending) => byEnding[ending] ?? []);
  const preludeOf = (file: string): unknown =>
    styles.get(file)?.options.additionalData ?? styles.get(file)?.options.prependData;
  function additionalData(content: string, loader: LoaderContext<unknown>): unknown {
    const imports = loader.resourcePath.endsWith('.vue')
      ? forVue.map((file) => `@import ${JSON.stringify(resolve(file))};\n`)
      : [];
    const prelude = preludeOf(loader.resourcePath) ?? imports.join('');
    return typeof prelude === 'function' ? prelude(content, loader) : `${prelude as string}${content}`;
  }
  const {
    includePaths,
    outputStyle: _,
    precision: __,
    ...rest
  } = Object.assign({}, ...own.map(([, { options }]) => options[`${language}Options`])) as Given;
  return {
    ...rest,
    ...(Boolean(includePaths) && { loadPaths: includePaths }),
    ...((forVue.length > 0 || own.some(([file]) => preludeOf(file))) && { additionalData }),
  };
}

function babelOptions({ babel }: Recipe): Given | undefined {
  const unusual = (key: string): unknown[] =>
    babel
      .flatMap((config) => (config[key] ?? []) as unknown[])
      .filter((item) => !USUAL_BABEL.test(String([item].flat()[0])));
  const [presets, plugins] = [unusual('presets'), unusual('plugins')];
  return presets.length + plugins.length ? { presets, plugins } : undefined;
}

function optionsOf(recipe: Recipe, { mode }: Context): Options {
  const { switches, styles, config } = recipe;
  const { host, port, https } = (config.hmrOptions ?? {}) as { host?: string; port?: number; https?: boolean };
  const terser = config.terser as { terserOptions?: { compress?: Given } } | undefined;
  const [inProduction = true, whileDeveloping = 'eval-source-map', built = 'source-map'] =
    switches.get('sourceMaps') ?? [];
  const keepsUrls =
    config.processCssUrls === false || [...styles.values()].some(({ options }) => options.processUrls === false);
  const [typescript] = (switches.get('ts') ?? []) as Given[];
  const babel = babelOptions(recipe);
  const setsDevtool = recipe.merged.some((each) => typeof each === 'object' && each.devtool);
  return {
    css: {
      sass: languageOptions(recipe, 'sass'),
      less: languageOptions(recipe, 'less'),
      urls: !keepsUrls,
      // Only sourceMaps() maps Mix's stylesheets. An inline map would make one several times as large.
      ...(setsDevtool && !switches.has('sourceMaps') && { loader: { sourceMap: false } }),
      ...(config.postCss.length > 0 && { postcss: { plugins: [...config.postCss] } }),
    },
    devServer: { ...(host && { host }), ...(port && { port: Number(port) }), ...(https && { server: 'https' }) },
    hashing: switches.has('version'),
    devtool:
      switches.has('sourceMaps') &&
      ((mode === 'production' ? inProduction && built : whileDeveloping) as string | false),
    scripts: {
      ...(babel && { babel }),
      ...(switches.has('preact') && { swc: { jsc: { transform: { react: { importSource: 'preact' } } } } }),
    },
    ...(switches.has('vue') && { vue: true }),
    ...(typescript && !typescript.transpileOnly && { typeCheck: true }),
    ...(mode === 'production' &&
      Boolean(terser?.terserOptions?.compress?.drop_console) && { minify: { dropConsole: true } }),
  } as Options;
}

export function layersOf(recipe: Recipe, context: Context): Layer[] {
  const { outputs, config } = recipe;
  const root = way(config.publicPath || '.');
  /** The output folder's own name may be left out of a path, and a path may start with a slash. */
  const inRoot = (given: string): string => {
    const path = way(given.startsWith(process.cwd()) ? given : `./${given}`);
    return `${path}/`.startsWith(`${root}/`) ? path.slice(root.length + 1) : path;
  };
  const named = outputs.map(({ sources, to, isScript }) => {
    const files = sources.map(way).flatMap((path) => (path.includes('*') ? globSync(path).sort() : path));
    const name = isFolder(posix.join(root, inRoot(to)))
      ? posix.join(inRoot(to), stem(posix.basename(files[0] ?? '')))
      : stem(inRoot(to));
    return { name, isScript, files: files.map((file) => resolve(file)) };
  });
  // A right-to-left stylesheet is often made of one that the same file builds. Mix takes the last build's, and we take this one's.
  const built = named.flatMap(({ name, isScript }) => (isScript ? [] : resolve(root, `${name}.css`)));
  const derived = named.filter(
    ({ name, files: [file] }) => built.includes(file!) && resolve(root, `${name}.css`) !== file,
  );
  const entry: Record<string, string[]> = {};
  for (const { name, files } of named.filter((each) => !derived.includes(each)))
    if (files.length) (entry[name] ??= []).push(...files);

  const folder = posix.dirname(named.findLast(({ isScript }) => isScript)?.name ?? 'js/app');
  const extract: Record<string, Packages> = {};
  for (const [packages, to] of recipe.extractions) {
    const name = to ? stem(inRoot(to)) : posix.join(folder, 'vendor');
    const both = [extract[name] ?? [], packages].flat();
    const takes = (module: { resource?: string }): boolean =>
      both.some((each) =>
        each instanceof RegExp ? each.test(module.resource ?? '') : each !== true && each(module as never),
      );
    extract[name] = both.includes(true) || (both.length > 1 ? takes : packages);
  }

  const fromRoot = (path: string): string => posix.relative(`/${root}`, `/${way(path)}`) || '.';
  const patterns = recipe.copies.map(([from, to]) => {
    // A glob's files lose their folders, and a file may keep a name without an ending.
    const folderOf = isFolder(to) && posix.basename(way(to)) !== posix.basename(way(from)) ? to : undefined;
    const isOneFolder = existsSync(from) && isFolder(from);
    if (isOneFolder) return { from: way(from), to: fromRoot(to) };
    return { from: way(from), to: folderOf ? `${fromRoot(to)}/[base]` : `[path]${fromRoot(to)}` };
  });
  const join = Object.fromEntries(recipe.joins.map(({ from, to }) => [fromRoot(to), from.map(way)]));
  const [{ extractStyles } = {}] = (recipe.switches.get('vue') ?? []) as Given[];
  const firstStyles = named.find(({ isScript }) => !isScript)?.name ?? 'css/vue-styles';
  const conventions = laravelMix({
    extract: recipe.extractions.length > 0 && extract,
    runtime: posix.join((config.runtimeChunkPath as string | undefined) ?? folder, 'manifest'),
    // Mix lists all that a folder holds once it has been copied to.
    listed: [
      ...recipe.listed,
      ...recipe.copies.flatMap(([from, to]) => (existsSync(from) && isFolder(from) ? `${way(to)}/**` : [])),
    ],
    postcss: Object.fromEntries(
      [...recipe.styles].flatMap(([file, { plugins }]) => (plugins.length ? [[file, plugins]] : [])),
    ),
    ...(config.manifest !== undefined && { manifest: config.manifest as string | false }),
    ...(Boolean(config.resourceRoot) && { resourceRoot: config.resourceRoot as string }),
    ...(Boolean(extractStyles) && {
      vueStyles: extractStyles === true ? firstStyles : stem(inRoot(extractStyles as string)),
    }),
  });
  const compiled = recipe.joins.filter(({ compiles }) => compiles).map(({ to }) => fromRoot(to));
  return [
    { ...conventions, entry, outDir: root || '.' },
    { copy: { patterns, join } },
    optionsOf(recipe, context),
    tasks({
      recipe: () => recipe,
      compiled,
      derived: derived.map(({ name, files: [file] }) => [`${name}.css`, file!]),
    }),
  ];
}
