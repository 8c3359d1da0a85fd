import type { IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Compiler } from 'webpack';
import { digest } from '../util';
import { onAssets, textOf } from './assets';
import { usablePublicDir } from './copy';
import { compileLazily } from './lazy-compilation';

/** The part of webpack-dev-server's instance that is used here. */
export interface Server {
  server?: { address(): AddressInfo | string | null };
  options: { host?: string; server?: { type?: unknown }; liveReload?: boolean };
  webSocketServer?: { clients: unknown[] };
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

/** A back end on this machine may load scripts, fonts and hot updates. No other site may read them. */
function allowLocalOrigins({ headers: { origin = '' } }: IncomingMessage): Record<string, string> {
  const local = /^https?:\/\/(?:(?:[\w-]+\.)*localhost|127\.0\.0\.1|\[::1\]|(?:[\w-]+\.)+test)(?::\d+)?$/.test(origin);
  return {
    Vary: 'Origin',
    'Cross-Origin-Resource-Policy': 'same-site',
    ...(local && { 'Access-Control-Allow-Origin': origin }),
  };
}

/** Fills in what depends on the final output, and reloads the browser when a page's HTML changes. */
export class DevServerPlugin {
  constructor(
    private readonly publicDir: string | undefined,
    private readonly hasPages: boolean,
    private readonly lazy: boolean,
  ) {}

  apply(compiler: Compiler): void {
    const { devServer, output } = compiler.options;
    if (!devServer) return;
    compiler.options.devServer = { ...devServer };
    const options = compiler.options.devServer;
    const path = servedPath(compiler);
    const directory = usablePublicDir(this.publicDir, output.path!);
    options.static ??= directory ? { directory, publicPath: [...new Set([path, '/'])], serveIndex: false } : false;

    if (this.hasPages) {
      // A dot, as in /users/j.doe, does not make a route a file; a request for a script never accepts HTML.
      options.historyApiFallback ??= {
        index: `${path}index.html`,
        disableDotRule: true,
        htmlAcceptHeaders: ['text/html'],
      };
      if (this.lazy) compileLazily(compiler, path);
    } else {
      // The page comes from another server, so chunks must be found from the script's own URL.
      options.devMiddleware = { publicPath: path, ...(options.devMiddleware as object) };
      options.headers ??= allowLocalOrigins;
      if (typeof output.publicPath === 'string' && output.publicPath.startsWith('/')) output.publicPath = 'auto';
    }
    this.reloadChangedPages(compiler);
  }

  private reloadChangedPages(compiler: Compiler): void {
    let server: Server | undefined;
    let shown: string | undefined;
    let built: string | undefined;
    whenListening(compiler, (listening) => (server = listening));
    onAssets(compiler, 'PrefabDevServer', ['PROCESS_ASSETS_STAGE_REPORT'], (compilation) => {
      // Hot updates cover neither a page nor the files that it links by URL.
      const pages = compilation
        .getAssets()
        .filter(
          ({ name, info }) => name.endsWith('.html') || info.copied || (info.sourceFilename && name.endsWith('.css')),
        );
      if (!compilation.errors.length) built = digest(pages.map(textOf).sort().join(), 16);
    });
    compiler.hooks.done.tap({ name: 'PrefabDevServer', stage: 100 }, () => {
      if (shown && built !== shown && server?.webSocketServer && server.options.liveReload !== false) {
        server.sendMessage(server.webSocketServer.clients, 'static-changed', 'The page');
      }
      shown = built;
    });
  }
}
