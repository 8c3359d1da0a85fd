import { basename, resolve } from 'node:path';
import type { Asset, AssetInfo, Compilation, Compiler, Entrypoint } from 'webpack';
import { STAGES } from '../engine/stages';
import type { Engine } from '../engine/types';
import { isCss, STYLESHEET } from '../shared/file-types';
import { escapeRequest, realPath } from '../shared/util';
import { channel } from './loader';

export function addError(compilation: Compilation, message: string, list: 'errors' | 'warnings' = 'errors'): void {
  const error = new compilation.compiler.webpack.WebpackError(message);
  error.hideStack = true;
  compilation[list].push(error);
}

type Step = (compilation: Compilation) => void | Promise<void>;

/** Runs at one stage of `processAssets`, for the main compilation only. */
export function atStage(compiler: Compiler, tap: { name: string; stage: number }, run: Step): void {
  compiler.hooks.thisCompilation.tap(tap.name, (compilation) => {
    compilation.hooks.processAssets.tapPromise(tap, async () => run(compilation));
  });
}

export const onAssets = (compiler: Compiler, step: keyof typeof STAGES.processAssets, run: Step): void =>
  atStage(compiler, { name: `prefab:${step}`, stage: STAGES.processAssets[step] }, run);

/** Set by our first plugin. */
export const engines = channel<Engine>('engine');

export const engineOf = (compiler: Compiler): Engine => engines.get(compiler.root ?? compiler);

/** Whether the rules of the `css` fragment are no longer as it wrote them. Set by our first plugin too. */
export const styleRulesTouched = channel<boolean>('style-rules-touched');

/** Shown with `infrastructureLogging: { debug: /webpack-prefab/ }`. */
export const logger = (compiler: Compiler): ReturnType<Compiler['getInfrastructureLogger']> =>
  compiler.getInfrastructureLogger('webpack-prefab');

export const textOf = ({ source }: Pick<Asset, 'source'>): string => source.source().toString();

export const sizeOf = ({ source, info }: Asset): number => (info.sizeOnDisk as number | undefined) ?? source.size();

export const updateInfo = (compilation: Compilation, name: string, more: AssetInfo): void =>
  compilation.updateAsset(name, compilation.getAsset(name)!.source, (info) => ({ ...info, ...more }));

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

/**
 * Some of the files that a build is made of: modules, templates, copied files and the partials of stylesheets. Not every
 * dependency counts, since Tailwind depends on each file that it scans, the last build's output included.
 */
export function findSources(compilation: Compilation, wanted: (file: string) => boolean): string[] {
  const all = [compilation, ...compilation.children];
  const read = all.flatMap((each) => [...each.fileDependencies].filter(wanted));
  // Rspack is slow to hand over its modules.
  const modules = read.length ? all.flatMap((each) => [...each.modules]) : [];
  const copied = compilation
    .getAssets()
    .flatMap(({ info }) =>
      info.copied && info.sourceFilename && !info.copiesOutput
        ? resolve(compilation.compiler.context, info.sourceFilename)
        : [],
    );
  const partials = read.filter((file) => (STYLESHEET.test(file) && !isCss(file)) || basename(file) === 'package.json');
  return [...modules.flatMap((module) => module.nameForCondition() ?? []), ...copied, ...partials].filter(wanted);
}

export const outputFolder = (compilation: Compilation): string =>
  realPath(compilation.getPath(compilation.compiler.outputPath, {}));

/** Whether the build is a host or a remote of Module Federation. */
export const isFederated = ({ options }: Compiler): boolean =>
  options.plugins.some((plugin) => plugin && /^(?:ModuleFederation|Container)\w*Plugin/.test(plugin.constructor.name));

/** Runs a module at the start of every entry. */
export function runFirst(compiler: Compiler, file: string): void {
  new compiler.webpack.EntryPlugin(compiler.context, escapeRequest(file), { name: undefined }).apply(compiler);
}

/**
 * Sets what the user has left unset. A flag such as `--performance-hints` cannot reach into a value that is no object, so
 * such a value must not be in the config.
 */
export class LateDefaults {
  constructor(private readonly fill: (options: Compiler['options']) => void) {}

  apply({ options }: Compiler): void {
    this.fill(options);
  }
}
