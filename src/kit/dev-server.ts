import type { Server as HttpServer } from 'node:http';
import type { Compiler } from 'webpack';
import { isInside, realPath } from '../shared/util';

/** The part of webpack-dev-server's instance that is used here. */
export interface Server {
  server?: HttpServer;
  options: { host?: string; server?: { type?: unknown }; liveReload?: boolean };
  webSocketServer?: {
    clients: unknown[];
    implementation?: { on(event: 'connection', listener: (client: unknown) => void): void };
  };
  /** From version 6 on, this has the connections to pages. */
  middleware?: {
    publish?(payload: object, client?: unknown): void;
    onConnect?(listener: (client: unknown) => void): void;
  };
  sendMessage(clients: unknown[], type: string, data?: unknown): void;
}

/** webpack-cli reads `devServer` from the compiler, so a plugin can still add to it. */
export function whenListening(compiler: Compiler, listener: (server: Server) => void): void {
  const { devServer } = compiler.options;
  if (!devServer) return;
  const earlier = devServer.onListening as ((server: Server) => void) | undefined;
  devServer.onListening = (server: Server): void => {
    listener(server);
    earlier?.(server);
  };
}

/** The path under which the dev server offers the build. */
export function servedPath({ options }: Compiler): string {
  const path =
    (options.devServer && (options.devServer.devMiddleware as { publicPath?: string } | undefined)?.publicPath) ||
    options.output.publicPath;
  return typeof path === 'string' && path !== 'auto' ? new URL(path, 'http://localhost').pathname : '/';
}

/** The public folder, unless it holds the output, as a back end's `public/build` does. */
export const usablePublicDir = (publicDir: string | undefined, outputPath: string): string | undefined =>
  publicDir && !isInside(realPath(publicDir), realPath(outputPath)) ? publicDir : undefined;

/** Reloads one page, or all. */
export function reloadPages(server: Server, client?: unknown): void {
  if (server.options.liveReload === false) return;
  // To `publish`, a second argument means one client, even where it is undefined.
  const only = client ? [client] : [];
  if (server.middleware?.publish) server.middleware.publish({ action: 'reload' }, ...only);
  else server.sendMessage(client ? only : (server.webSocketServer?.clients ?? []), 'static-changed', 'The page');
}

export function whenPageConnects({ middleware, webSocketServer }: Server, listener: (client: unknown) => void): void {
  if (middleware?.onConnect) middleware.onConnect(listener);
  else webSocketServer?.implementation?.on('connection', listener);
}

export function originOf({ server, options }: Server): string {
  const address = server?.address();
  const host = !options.host || ['0.0.0.0', '::'].includes(options.host) ? 'localhost' : options.host;
  const scheme = !options.server?.type || options.server.type === 'http' ? 'http' : 'https';
  return address && typeof address === 'object'
    ? `${scheme}://${host.includes(':') ? `[${host}]` : host}:${address.port}`
    : '';
}
