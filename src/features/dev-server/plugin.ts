import type { IncomingMessage } from 'node:http';
import type { Compiler } from 'webpack';
import type { Engine } from '../../engine/types';
import { servedPath, usablePublicDir } from '../../kit/dev-server';
import { keepPagesCurrent } from './reload';

const LOCAL_ORIGIN = /^https?:\/\/(?:(?:[\w-]+\.)*localhost|127\.0\.0\.1|\[::1\]|(?:[\w-]+\.)+test)(?::\d+)?$/;

/** A back end on this machine may load scripts, fonts and hot updates. No other site may read them. */
function allowLocalOrigins({ headers: { origin = '' } }: IncomingMessage): Record<string, string> {
  return {
    Vary: 'Origin',
    'Cross-Origin-Resource-Policy': 'same-site',
    ...(LOCAL_ORIGIN.test(origin) && { 'Access-Control-Allow-Origin': origin }),
  };
}

/** Fills in what depends on the final output. */
export class DevServerPlugin {
  constructor(
    private readonly publicDir: string | undefined,
    private readonly hasPages: boolean,
    private readonly lazy: boolean,
    private readonly engine: Engine,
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
      if (this.lazy) this.engine.lazy(compiler, path);
    } else {
      // The page comes from another server, so chunks must be found from the script's own URL.
      options.devMiddleware = { publicPath: path, ...(options.devMiddleware as object) };
      options.headers ??= allowLocalOrigins;
      if (typeof output.publicPath === 'string' && output.publicPath.startsWith('/')) output.publicPath = 'auto';
    }
    keepPagesCurrent(compiler);
  }
}
