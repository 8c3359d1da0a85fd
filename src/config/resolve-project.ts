import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Engine } from '../engine/types';
import type { CopyOptions } from '../features/copy/options';
import { createPublicEnv } from '../features/define/public-env';
import type { MinifyOptions } from '../features/minify/options';
import { resolvePages } from '../features/pages/resolve';
import { createStyleChain } from '../features/styles/chain';
import type { Context, Layout, Project } from '../kit/project';
import { readPackage, runtimeDependencies } from '../shared/packages';
import { fail } from '../shared/schema';
import { resolveTargets } from '../shared/targets';
import { once, realPath } from '../shared/util';
import { findLinkedPackages, listTree, workspaceOf } from '../shared/workspace';
import { resolveEntries, sourceFolders } from './entries';
import { assetNamer, defaultFilenames, distinctFolders } from './filenames';
import type { Settings } from './layers';
import { builtIns } from './registry';

function resolvePublicPath(given: string | undefined, serve: boolean): string {
  if (given === undefined || ['', '.', './', 'auto'].includes(given)) return serve ? '/' : 'auto';
  const path = given.endsWith('/') ? given : `${given}/`;
  if (!serve) return path;
  // The dev server's files are not on the CDN.
  const url = new URL(path, 'http://localhost');
  return /^https?:/.test(path) && /^(localhost|127\.|\[::1\])/.test(url.hostname) ? path : url.pathname;
}

export function createProject(settings: Settings, engine: Engine): Project {
  const { env, kind, commandLine, switches } = settings;
  if (!statSync(settings.root, { throwIfNoEntry: false })?.isDirectory())
    fail(`"root" is ${settings.root}, which is not a folder.`);
  if (settings.library && kind !== 'library')
    fail(`"library" has no effect on the kind "${kind}". Add kind: 'library'.`);
  // webpack resolves modules to real paths, and names them relative to the root.
  const root = realPath(settings.root);
  const { json: packageJson, folder: packageFolder } = readPackage(root);
  const dependencies = [...runtimeDependencies(packageJson), ...Object.keys(packageJson.devDependencies ?? {})];

  function enabled(name: string): boolean {
    const fragment = builtIns.get(name);
    const asked = settings.configured.has(name) || settings.overrides.has(name);
    const detected = fragment?.activation === 'detected' && dependencies.includes(name);
    return switches.get(name) ?? (asked || detected || (fragment !== undefined && !fragment.activation));
  }

  const format = kind === 'library' ? (settings.library?.format ?? 'esm') : undefined;
  const filenames = {
    ...defaultFilenames(enabled('hashing'), format),
    ...(settings.library?.preserveModules && { css: '[name].css' }),
    ...settings.filenames,
  };
  const shared: Omit<Context, 'styleLoaders'> = {
    env: env.name,
    mode: env.mode,
    kind,
    root,
    serve: commandLine.serve,
    outDir: resolve(root, settings.outDir ?? 'dist'),
    publicPath: resolvePublicPath(settings.publicPath, commandLine.serve),
    targets: Object.freeze(resolveTargets(root, env.mode)),
    enabled,
    filename: (key) =>
      Object.hasOwn(filenames, key)
        ? filenames[key]
        : fail(`filename("${key}") is unknown. The keys are: ${Object.keys(filenames).join(', ')}.`),
  };
  const entries = resolveEntries(root, settings.entry);
  const layout: Layout = {
    root,
    packageFolder,
    workspaceFolder: workspaceOf(packageFolder),
    linkedPackages: once(() => findLinkedPackages(packageFolder, packageJson)),
    sourceFolders: sourceFolders(root, entries.entry),
    sourceTree: once(() => layout.sourceFolders.flatMap(listTree)),
  };
  const unhashed = enabled('hashing') ? undefined : distinctFolders(root, layout.sourceTree());
  const minifyCss = enabled('minify') && settings.fragmentOptions<MinifyOptions>('minify').css !== false;
  const styles = createStyleChain(settings.fragmentOptions('css'), shared, {
    engine,
    minify: minifyCss,
    fileName: assetNamer(filenames.css, unhashed?.folders),
    layout,
    packageJson,
  });
  const { publicDir } = settings.fragmentOptions<CopyOptions>('copy');

  return {
    ...shared,
    ...entries,
    ...layout,
    context: Object.freeze({ ...shared, styleLoaders: styles.use }),
    engine,
    commandLine,
    publicEnv: createPublicEnv(shared, env.chain, settings.fragmentOptions('define')),
    packageJson,
    cacheFolder: join(packageFolder, process.versions.pnp ? '.yarn' : 'node_modules', '.cache', 'webpack-prefab'),
    namePatterns: [filenames, defaultFilenames(true, format), defaultFilenames(false, format)].flatMap(Object.values),
    format,
    publicDir: publicDir ? resolve(root, publicDir) : undefined,
    pages: enabled('html') ? resolvePages(root, settings.fragmentOptions('html'), entries.globbed) : [],
    styles,
    allOptions: [
      filenames,
      settings.library,
      unhashed?.duplicates,
      packageJson,
      [...builtIns.keys()].map((name) => enabled(name) && name !== 'devServer' && settings.fragmentOptions(name)),
    ],
    assetName: assetNamer(filenames.asset, settings.filenames?.asset ? undefined : unhashed?.folders),
    forced: (name) => switches.get(name) === true,
  };
}
