import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Compiler, Module } from 'webpack';
import { digest } from '../../shared/util';

type Middleware = (request: IncomingMessage, response: ServerResponse, next: () => void) => void;
type SetUp = (middlewares: unknown[], server: unknown) => unknown[];

/**
 * Compiles each `import()` when a page first reaches it, so that start-up and every hot update cover only the routes
 * in use. webpack's own back end would open a second port and hold a request open; this one is a route of the dev server.
 */
export function compileLazily(compiler: Compiler, servedPath: string): void {
  const { devServer, experiments } = compiler.options;
  // The compiled module reaches the page as a hot update.
  if (!devServer || !devServer.hot || devServer.client === false || devServer.webSocketServer === false) return;
  if (experiments.lazyCompilation !== undefined) return;

  const route = `${servedPath}__compile/`;
  const active = new Map<string, boolean>();
  const module = (original: Module): { client: string; data: string; active: boolean } => {
    const data = route + digest(original.identifier(), 16);
    if (!active.has(data)) active.set(data, false);
    return { client: require.resolve('./lazy-client'), data, active: active.get(data)! };
  };
  experiments.lazyCompilation = {
    entries: false,
    imports: true,
    backend: async () => ({ module, dispose: (done: (error: null) => void) => done(null) }),
  };

  const activate: Middleware = (request, response, next) => {
    if (request.method !== 'POST' || !request.url?.startsWith(route)) return next();
    active.set(request.url, true);
    compiler.watching?.invalidate(() => response.end());
  };
  const earlier = devServer.setupMiddlewares as SetUp | undefined;
  devServer.setupMiddlewares = ((middlewares, server) => {
    // After the host check, and before a proxy can take the request.
    const at = middlewares.findIndex(
      (middleware) => (middleware as { name?: string }).name === 'webpack-dev-middleware',
    );
    const all = middlewares.toSpliced(at, 0, { name: 'prefab-lazy-compilation', middleware: activate });
    return earlier ? earlier(all, server) : all;
  }) satisfies SetUp;
}
