import type { Compiler, Configuration } from 'webpack';
import { defineFragment } from '../../kit/fragment';
import { projectOf } from '../../kit/project';
import { overlay } from '../../shared/overlay';
import * as is from '../../shared/schema';
import { DevServerPlugin } from './plugin';
import { mapStacks } from './stacks';

/** webpack-dev-server's options. */
export interface DevServerOptions {
  /** @default 'localhost' */
  host?: string;
  /** @default the first free port from 8080 */
  port?: number | string;
  /** @default true */
  hot?: boolean | 'only';
  /** @default false */
  open?: boolean | string | object;
  /** As webpack-dev-server takes it, or `{ '/api': 'http://localhost:3000' }`. @default [] */
  proxy?: (object | '...')[] | Record<string, string | object>;
  /** @default on, for requests that accept HTML */
  historyApiFallback?: boolean | object;
  allowedHosts?: string | string[];
  app?: () => unknown;
  bonjour?: boolean | object;
  client?: boolean | object;
  compress?: boolean;
  devMiddleware?: object;
  headers?: object;
  ipc?: boolean | string;
  liveReload?: boolean;
  onListening?: (server: never) => void;
  server?: string | object;
  setupExitSignals?: boolean;
  setupMiddlewares?: (middlewares: never, server: never) => unknown;
  static?: boolean | string | object;
  watchFiles?: string | object;
  webSocketServer?: boolean | string | object;
}

/** webpack-dev-server checks these values itself, when it starts. */
const passed = is.where('anything', () => true);

export const DEV_SERVER_OPTIONS: is.Shape<DevServerOptions> = {
  host: is.name,
  port: is.either(is.range(0, 65_535), is.name),
  hot: is.oneOf(true, false, 'only'),
  proxy: is.either(is.anyArray, is.recordOf(is.either(is.name, is.anyObject))),
  open: passed,
  historyApiFallback: passed,
  allowedHosts: passed,
  app: passed,
  bonjour: passed,
  client: passed,
  compress: passed,
  devMiddleware: passed,
  headers: passed,
  ipc: passed,
  liveReload: passed,
  onListening: passed,
  server: passed,
  setupExitSignals: passed,
  setupMiddlewares: passed,
  static: passed,
  watchFiles: passed,
  webSocketServer: passed,
};

/** `{ '/api': URL }`, which `'...'` may have brought into a list. */
const isByPath = (route: unknown): route is Record<string, string | object> =>
  is.isPlainObject(route) && Object.keys(route).every((key) => /^[/*]/.test(key));

const routesOf = (byPath: Record<string, string | object>): object[] =>
  Object.entries(byPath).map(([path, to]) => ({
    context: [path],
    ...(typeof to === 'string' ? { target: to, changeOrigin: true } : to),
  }));

export const devServer = defineFragment<DevServerOptions>({
  name: 'devServer',
  schema: is.options(DEV_SERVER_OPTIONS),
  config({ proxy, ...given }, context) {
    const { serve, publicDir, enabled, mode, styles, listsImports, commandLine, engine } = projectOf(context);
    const routes = Array.isArray(proxy)
      ? proxy.flatMap((route) => (isByPath(route) ? routesOf(route) : route))
      : routesOf(proxy ?? {});
    const defaults = {
      host: 'localhost',
      hot: true,
      // On a loopback connection, gzip costs more time than it saves.
      compress: false,
      client: { logging: 'warn', overlay: { errors: true, warnings: false } },
    };
    // With `singleFile`, a lazy module's styles belong in the stylesheet that the page has already loaded. A list of
    // imports must be whole from the start.
    const lazy = mode === 'development' && !styles.singleFile && !listsImports && commandLine.hot && commandLine.client;
    const stacks = {
      apply: (compiler: Compiler) => context.onServe((server) => mapStacks(compiler, server)).apply(compiler),
    };
    return {
      devServer: overlay(defaults, { ...given, ...(routes.length && { proxy: routes }) }),
      // A rebuild is cheap, so it need not wait webpack's 20 ms for more changes.
      ...(serve && { watchOptions: { aggregateTimeout: 1 } }),
      plugins: serve
        ? [
            new DevServerPlugin(enabled('copy') ? publicDir : undefined, enabled('html'), lazy, engine),
            ...(commandLine.client && mode === 'development' && given.client !== false ? [stacks] : []),
          ]
        : [],
    } as Configuration;
  },
});
