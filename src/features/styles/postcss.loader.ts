import { join } from 'node:path';
import type { Compilation, LoaderContext } from 'webpack';
import { delegate, loaderFunction } from '../../engine/delegate';
import { compilationOf } from '../../engine/loader';
import { configsAbove, leftoverError } from '../../kit/tool-configs';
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

  let failure: Error | undefined;
  const explain = (error: Error): Error | undefined =>
    leftoverError(root, error, config ? [config] : [], POSTCSS_CONFIGS);
  const emitError = (error: Error): void => void ((failure ??= explain(error)) ?? this.emitError(error));
  const options = { postcssOptions: { config, ...given }, implementation: require.resolve('postcss') };
  delegate<[string, SourceMap?, object?]>(this, loaderFunction('postcss-loader'), options, [css, map, meta], {
    emitError,
  }).then(
    (result) => (failure ? done(failure) : done(null, ...result)),
    (error: Error) => done(explain(error) ?? error),
  );
}
