import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { RuleSetUseItem } from 'webpack';
import type { Engine } from '../engine/types';
import type { ManifestOptions } from '../features/backend/manifest.fragment';
import type { CopyOptions } from '../features/copy/options';
import { createPublicEnv } from '../features/define/public-env';
import type { MinifyOptions } from '../features/minify/options';
import { resolvePages } from '../features/pages/resolve';
import { scriptChain } from '../features/scripts/chain';
import { createStyleChain } from '../features/styles/chain';
import type { Context } from '../kit/context';
import { isForNode, linkContext, type Entries, type Layout, type Project } from '../kit/project';
import { ASSET_FILE, BUILT_IN_STYLESHEET, SCRIPT_FILE } from '../shared/file-types';
import { readPackage, ROUTER, runtimeDependencies } from '../shared/packages';
import { fail } from '../shared/schema';
import { nodeTarget, resolveTargets } from '../shared/targets';
import { once } from '../shared/util';
import { findLinkedPackages, listTree, workspaceOf } from '../shared/workspace';
import { contextHelpers } from './context';
import { resolveEntries, sourceFolders } from './entries';
import { assetNamer, defaultFilenames, distinctFolders } from './filenames';
import type { Settings } from './settings';

function resolvePublicPath(given: string | undefined, serve: boolean): string {
  if (given === undefined || ['', '.', './', 'auto'].includes(given)) return serve ? '/' : 'auto';
  const path = given.endsWith('/') ? given : `${given}/`;
  if (!serve) return path;
  // The dev server's files are not on the CDN.
  const url = new URL(path, 'http://localhost');
  return /^https?:/.test(path) && /^(localhost|127\.|\[::1\])/.test(url.hostname) ? path : url.pathname;
}

const FILE_TYPES = Object.freeze({ script: SCRIPT_FILE, stylesheet: BUILT_IN_STYLESHEET, asset: ASSET_FILE });

function layoutOf(root: string, entry: Entries['entry'], own: ReturnType<typeof readPackage>): Layout {
  const folders = sourceFolders(root, entry);
  return {
    root,
    packageFolder: own.folder,
    workspaceFolder: workspaceOf(own.folder),
    linkedPackages: once(() => findLinkedPackages(own.folder, own.json)),
    sourceFolders: folders,
    sourceTree: once(() => folders.flatMap(listTree)),
  };
}

export function createProject(settings: Settings, engine: Engine): Project {
  const { env, kind, root, commandLine, fragments } = settings;
  const { serve, host } = commandLine;
  if (!statSync(root, { throwIfNoEntry: false })?.isDirectory()) fail(`"root" is ${root}, which is not a folder.`);
  if (settings.library && kind !== 'library')
    fail(`"library" has no effect on the kind "${kind}". Add kind: 'library'.`);
  if (settings.bundlePackages !== undefined && !isForNode(kind))
    fail(`"bundlePackages" has no effect on the kind "${kind}". It is for 'ssr' and 'node'.`);
  const own = readPackage(root);
  // Neither bundler's resolver can read it then.
  if (own.hasMark)
    fail(`${join(own.folder, 'package.json')} starts with a byte order mark. Save it as UTF-8 without one.`);
  const dependencies = [...runtimeDependencies(own.json), ...Object.keys(own.json.devDependencies ?? {})];
  const enabled = (name: string): boolean => fragments.isOn(name, dependencies);

  const format = kind === 'library' ? (settings.library?.format ?? 'esm') : undefined;
  const programFormat = own.json.type === 'module' ? 'esm' : 'cjs';
  const filenames = {
    ...defaultFilenames(enabled('hashing'), kind === 'node' ? programFormat : format),
    ...(settings.library?.preserveModules && { css: '[name].css' }),
    ...settings.filenames,
  };
  const entries = resolveEntries(root, settings.entry);
  const layout = layoutOf(root, entries.entry, own);
  const unhashed = enabled('hashing') ? undefined : distinctFolders(root, layout.sourceTree());
  const { publicDir } = fragments.optionsOf<CopyOptions>('copy');
  const router = kind === 'app' && enabled('html') ? dependencies.find((name) => ROUTER.test(name)) : undefined;
  if (router && settings.publicPath === undefined)
    settings.origins.set('publicPath', [
      `'/', since package.json has ${router}, and relative URLs would leave a deep route blank`,
    ]);

  const shared = {
    ...{ env: env.name, mode: env.mode, kind, format, serve, host, root, enabled },
    outDir: resolve(root, settings.outDir ?? 'dist'),
    publicDir: publicDir ? resolve(root, publicDir) : undefined,
    cacheFolder: join(own.folder, process.versions.pnp ? '.yarn' : 'node_modules', '.cache', 'webpack-prefab'),
    publicPath: resolvePublicPath(settings.publicPath ?? (router && '/'), serve),
    targets: Object.freeze(kind === 'node' ? [nodeTarget(own.json.engines?.node)] : resolveTargets(root, env.mode)),
    pages: enabled('html') ? resolvePages(root, fragments.optionsOf('html'), entries.globbed) : [],
    fileTypes: FILE_TYPES,
    forced: (name) => fragments.states.get(name)?.switched === true,
    filename: (key) =>
      Object.hasOwn(filenames, key)
        ? filenames[key]
        : fail(`filename("${key}") is unknown. The keys are: ${Object.keys(filenames).join(', ')}.`),
    assetName: assetNamer(filenames.asset, settings.filenames?.asset ? undefined : unhashed?.folders),
    styleLoaders: (given): RuleSetUseItem[] => project.styles.use(given),
    scriptLoaders: ({ loaders = [] } = {}): RuleSetUseItem[] => [
      ...scriptChain(fragments.optionsOf('scripts'), project, 'own'),
      ...loaders,
    ],
    ...contextHelpers(root, serve),
  } satisfies Omit<Context, 'engine' | 'bundler'>;
  const context: Context = Object.freeze({
    ...shared,
    engine: engine.name,
    get bundler() {
      return engine.load(root);
    },
  });

  const project: Project = {
    ...{ ...shared, ...entries, ...layout, context, engine, commandLine },
    packageJson: own.json,
    keepsComments: Boolean(fragments.optionsOf<MinifyOptions>('minify').keepComments),
    listsImports: enabled('manifest') && Boolean(fragments.optionsOf<ManifestOptions>('manifest').imports),
    publicEnv: createPublicEnv(context, fragments.optionsOf('define')),
    styles: createStyleChain(fragments.optionsOf('css'), context, {
      engine,
      minify: enabled('minify') && fragments.optionsOf<MinifyOptions>('minify').css !== false,
      fileName: assetNamer(filenames.css, unhashed?.folders),
      layout,
      packageJson: own.json,
    }),
    allOptions: [
      filenames,
      settings.library,
      settings.bundlePackages,
      unhashed?.duplicates,
      own.json,
      [...fragments.states]
        .filter(([name]) => enabled(name) && name !== 'devServer')
        .map(([name, { definition }]) => [name, fragments.optionsOf(name), definition?.config]),
    ],
  };
  return linkContext(project);
}
