import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Compilation, LoaderContext } from 'webpack';
import { delegate, loaderFunction } from '../../engine/delegate';
import { compilationOf } from '../../engine/loader';
import { configsAbove, leftoverError } from '../../kit/tool-configs';
import { findPeer } from '../../shared/peers';
import { ancestors, isInside, memo, NODE_MODULES, type SourceMap } from '../../shared/util';
import type { PostcssOptions } from './options';
import { POSTCSS_CONFIGS } from './postcss-configs';

export interface PostcssLoaderOptions {
  root: string;
  workspaceFolder: string;
  /** The user's `css.postcss`. */
  given: PostcssOptions | undefined;
}

type Loader = LoaderContext<PostcssLoaderOptions>;

const found = new WeakMap<Compilation, Map<string, string | false>>();

/** The nearest config, else the project's. One that an installed package has left lying about does not count. */
function configFor(loader: Loader): string | false {
  const { root, workspaceFolder } = loader.getOptions();
  const folder = NODE_MODULES.test(loader.resourcePath) ? root : loader.context;
  return memo(
    memo(found, compilationOf(loader), () => new Map()),
    folder,
    () => [folder, root].flatMap((start) => configsAbove(start, workspaceFolder, POSTCSS_CONFIGS))[0] ?? false,
  );
}

/**
 * postcss-loader looks for a plugin beside itself, where a workspace's own packages are not. This gives the config with the path of
 * each plugin, and nothing if that would find no more.
 */
async function withPluginPaths(file: string, loader: Loader, given: PostcssOptions = {}): Promise<object | undefined> {
  const load = createRequire(file);
  const loaded = load(file) as { default?: unknown };
  const exported = loaded.default ?? loaded;
  const api = {
    mode: loader.mode,
    env: loader.mode,
    file: loader.resourcePath,
    webpackLoaderContext: loader,
    options: given,
  };
  const config = (await (typeof exported === 'function' ? exported(api) : exported)) as PostcssOptions;
  const listed = [config, given].flatMap(({ plugins = [] }) =>
    Array.isArray(plugins) ? plugins : Object.entries(plugins).filter(([, options]) => options !== false),
  );
  const pairs = listed.map((plugin): unknown[] => (Array.isArray(plugin) ? plugin : [plugin]));
  if (pairs.every(([name]) => typeof name !== 'string' || findPeer(__dirname, name))) return undefined;
  const plugins = pairs.map(([name, options]) => (typeof name === 'string' ? [load.resolve(name), options] : name));
  return { ...config, ...given, config: false, plugins };
}

/** Runs postcss-loader with the config that governs this file. Its own search would go on to the home folder. */
export default function postcssLoader(this: Loader, css: string, map?: SourceMap, meta?: object): void {
  const done = this.async();
  const { root, given } = this.getOptions();
  const config = configFor(this);
  // The search is cached with the result, so a nearer config has to be waited for.
  if (!NODE_MODULES.test(this.resourcePath)) {
    const nearer = ancestors(this.context).filter((folder) => isInside(root, folder));
    for (const file of nearer.flatMap((folder) => POSTCSS_CONFIGS.names.map((name) => join(folder, name))))
      if (file !== config) this.addMissingDependency(file);
  }
  if (!config && !given) return done(null, css, map, meta);

  const explain = (error: Error): Error | undefined =>
    leftoverError(root, error, config ? [config] : [], POSTCSS_CONFIGS);
  const run = async (postcssOptions: object): Promise<[string, SourceMap?, object?]> => {
    let failure: Error | undefined;
    const emitError = (error: Error): void => void ((failure ??= explain(error)) ?? this.emitError(error));
    const options = { postcssOptions, implementation: require.resolve('postcss') };
    const result = await delegate<[string, SourceMap?, object?]>(
      this,
      loaderFunction('postcss-loader'),
      options,
      [css, map, meta],
      { emitError },
    ).catch((error: Error) => Promise.reject(explain(error) ?? error));
    if (failure) throw failure;
    return result;
  };
  run({ config, ...given })
    .catch(async (error: Error) => {
      const own = config && (await withPluginPaths(config, this, given).catch(() => undefined));
      return own ? run(own) : Promise.reject(error);
    })
    .then((result) => done(null, ...result), done);
}
