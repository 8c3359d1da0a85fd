import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Compiler, Module } from 'webpack';
import { digest } from '../../shared/util';
import { addMiddleware } from '../middleware';

type Middleware = (request: IncomingMessage, response: ServerResponse, next: () => void) => void;

/**
 * Compiles each `import()` when a page first reaches it, so that start-up and every hot update cover only the routes
 * in use. webpack's own back end would open a second port and hold a request open; this one is a route of the dev server.
 */
export function compileLazily(compiler: Compiler, servedPath: string): string | undefined {
  const { experiments } = compiler.options;
  if (experiments.lazyCompilation !== undefined) return undefined;

  const route = `${servedPath}__compile/`;
  const client = require.resolve('./lazy-client');
  const active = new Map<string, boolean>();
  const module = (original: Module): { client: string; data: string; active: boolean } => {
    const data = route + digest(original.identifier(), 16);
    if (!active.has(data)) active.set(data, false);
    return { client, data, active: active.get(data)! };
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
  addMiddleware(compiler, 'prefab-lazy-compilation', () => activate);
  return client;
}
