import type { Compiler } from 'webpack';
import { addMiddleware } from '../middleware';
import { own } from './compiler';

/** With this in the config, Rspack's command does not switch lazy compilation on by itself. A user's `false` replaces it. */
export const UNDECIDED = { imports: false, entries: false };

const isUndecided = ({ options: { lazyCompilation: given } }: ReturnType<typeof own>): boolean =>
  typeof given === 'object' && !given.imports && !given.entries;

/** The command's own route would come after the proxies, and its client needs a web socket, which a worker lacks. */
export function compileLazily(compiler: Compiler, servedPath: string): string | undefined {
  const { options, rspack } = own(compiler);
  if (!isUndecided(own(compiler))) return undefined;
  const [client, prefix] = [require.resolve('./lazy-client'), `${servedPath}__compile`];
  let middleware: unknown;
  compiler.hooks.afterPlugins.tap('PrefabLazy', () => {
    options.lazyCompilation = { entries: false, imports: true, prefix, client };
    middleware = rspack.lazyCompilationMiddleware(own(compiler));
    options.lazyCompilation = false;
  });
  addMiddleware(compiler, 'prefab-lazy-compilation', () => middleware);
  return `${client}?${encodeURIComponent(prefix)}`;
}
