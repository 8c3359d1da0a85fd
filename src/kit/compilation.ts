import { resolve } from 'node:path';
import type { Asset, Compilation, Compiler, Entrypoint } from 'webpack';
import { isPlainObject } from '../shared/schema';
import { realPath } from '../shared/util';

export function addError(compilation: Compilation, message: string, list: 'errors' | 'warnings' = 'errors'): void {
  const error = new compilation.compiler.webpack.WebpackError(message);
  error.hideStack = true;
  compilation[list].push(error);
}

type Stage = Extract<keyof typeof Compilation, `PROCESS_ASSETS_STAGE_${string}`>;

/** Runs at one stage of `processAssets`, for the main compilation only. */
export function onAssets(
  compiler: Compiler,
  name: string,
  [stage, offset = 0]: [Stage, number?],
  run: (compilation: Compilation) => void | Promise<void>,
): void {
  compiler.hooks.thisCompilation.tap(name, (compilation) => {
    const options = { name, stage: compiler.webpack.Compilation[stage] + offset };
    compilation.hooks.processAssets.tapPromise(options, async () => run(compilation));
  });
}

export const textOf = ({ source }: Pick<Asset, 'source'>): string => source.source().toString();

/** The files that ship: no source maps, no hot updates. */
export const shippedAssets = (compilation: Compilation): Asset[] =>
  compilation.getAssets().filter(({ info }) => !info.development && !info.hotModuleReplacement);

/** The files that an entry loads at start, in order, with those of the entries that it depends on. */
export function initialFiles(compilation: Compilation, entrypoint: Entrypoint): string[] {
  const parents = entrypoint.getParents().flatMap((parent) => {
    const entry = compilation.entrypoints.get(parent.name ?? '');
    return entry && parent.isInitial() ? initialFiles(compilation, entry) : [];
  });
  const own = entrypoint.getFiles().filter((file) => {
    const info = compilation.getAsset(file)?.info;
    return info && !info.hotModuleReplacement && !info.development;
  });
  return [...new Set([...parents, ...own])];
}

/** The prefix of emitted files' URLs, or '' where they are relative. */
export function publicPathOf(compilation: Compilation): string {
  const path = compilation.getPath(compilation.outputOptions.publicPath ?? '', { hash: compilation.hash });
  return path === 'auto' ? '' : path;
}

/** Whether the config holds a plugin of this class. By name, since the user's may come from another copy. */
export const findPlugins = (compiler: Compiler, className: string): object[] =>
  compiler.options.plugins.filter((plugin): plugin is Exclude<typeof plugin, false | '' | 0 | null | undefined> => {
    for (let type: unknown = plugin && Object.getPrototypeOf(plugin); type; type = Object.getPrototypeOf(type)) {
      if ((type as object).constructor.name === className) return true;
    }
    return false;
  });

/**
 * The files that a build is made of: modules, templates, copied files and the partials of stylesheets. Not every
 * dependency counts, since Tailwind depends on each file that it scans, the last build's output included.
 */
export function sourceFiles(compilation: Compilation): Set<string> {
  const modules = [compilation, ...compilation.children].flatMap((each) =>
    [...each.modules].flatMap((module) => module.nameForCondition() ?? []),
  );
  const copied = compilation
    .getAssets()
    .flatMap(({ info }) =>
      info.copied && info.sourceFilename ? resolve(compilation.compiler.context, info.sourceFilename) : [],
    );
  const partials = [...compilation.fileDependencies].filter((file) =>
    /(?:\.(?:s[ac]ss|less|styl)|[\\/]package\.json)$/.test(file),
  );
  return new Set([...modules, ...copied, ...partials]);
}

export const outputFolder = (compilation: Compilation): string =>
  realPath(compilation.getPath(compilation.compiler.outputPath, {}));

/** The names in the config's own DefinePlugins, with an object's members spelt out too. */
export function definedByUser(compiler: Compiler): Set<string> {
  const names = (definitions: object): string[] =>
    Object.entries(definitions).flatMap(([name, value]) => [
      name,
      ...(isPlainObject(value) ? Object.keys(value).map((member) => `${name}.${member}`) : []),
    ]);
  const plugins = findPlugins(compiler, 'DefinePlugin') as { definitions: object }[];
  return new Set(plugins.flatMap(({ definitions }) => names(definitions)));
}
