import { existsSync, statSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { join } from 'node:path';
import { unescape } from 'node:querystring';
import type { WebpackPluginInstance } from 'webpack';
import type { Context } from 'webpack-prefab';
import { readManifest } from './package-json';

type Middleware = (request: IncomingMessage, response: ServerResponse, next: (error?: unknown) => void) => void;

const wantsPage = ({ method, headers }: IncomingMessage): boolean =>
  method === 'GET' && Boolean(headers.accept?.includes('text/html'));

/** package.json's `proxy` gets whatever is neither a page nor a file of the app. */
function fallThrough(target: unknown, root: string, base: string): object {
  if (typeof target !== 'string' || !/^https?:\/\//.test(target))
    throw new Error(
      '"proxy" in package.json must be a URL that starts with http:// or https://. For more, use "devServer.proxy".',
    );
  const context = (path: string, request: IncomingMessage): boolean => {
    const file = join(root, 'public', unescape(path.replace(base, '/')));
    const isPublic = request.method === 'GET' && existsSync(file) && statSync(file).isFile();
    if (wantsPage(request) || isPublic || path === '/ws' || path.includes('.hot-update.')) return false;
    // To the back end, the request must not look as if it came from another site.
    if (request.headers.origin) request.headers.origin = new URL(target).origin;
    return true;
  };
  return { target, context, secure: false, changeOrigin: true, ws: true, xfwd: true };
}

/** `src/setupProxy.js` exports a function that adds to an app of Express 4, whatever the dev server itself runs on. */
function ownRoutes(file: string): Middleware {
  const app = (require('express') as () => Middleware & { request: object; response: object })();
  (require(file) as (app: unknown) => void)(app);
  return (request, response, next) => {
    // Express keeps its methods in the prototypes of these two, and versions do not mix.
    const use = ([ofRequest, ofResponse]: object[]): void => {
      Object.setPrototypeOf(request, ofRequest!);
      Object.setPrototypeOf(response, ofResponse!);
    };
    const outer = [request, response].map((each) => Object.getPrototypeOf(each) as object);
    use([app.request, app.response]);
    app(request, response, (error) => {
      use(outer);
      next(error);
    });
  };
}

export const routes = ({ root, onServe }: Context): WebpackPluginInstance =>
  onServe(({ path: base, use, proxy }) => {
    const target = readManifest(root).proxy;
    if (target) proxy(fallThrough(target, root, base));
    const setupProxy = join(root, 'src/setupProxy.js');
    if (existsSync(setupProxy)) use(ownRoutes(setupProxy));
    use((request, response, next) => {
      if (base === '/' || !wantsPage(request) || !['/', base.slice(0, -1)].includes(request.url!)) return next();
      response.writeHead(302, { location: base }).end();
    });
  });
