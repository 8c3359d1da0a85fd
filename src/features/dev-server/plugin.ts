import type { Compiler } from 'webpack';
import { onSetUp, type ServerOptions } from '../../engine/middleware';
import type { Engine } from '../../engine/types';
import { isFederated, runFirst } from '../../kit/compilation';
import { servedPath, usablePublicDir } from '../../kit/dev-server';
import { escapeRegExp, memo, toArray } from '../../shared/util';
import { noticeConfigChanges } from './config-changes';
import { allowLocalPages } from './local-pages';
import { keepPagesCurrent } from './reload';

/** The options of the servers that this command is about to start. */
const servers: ServerOptions[] = [];

/**
 * webpack-cli starts a server for each config that has `devServer`, and every one of them serves all configs. So an app
 * that asks for the same port as an earlier one adds to that one's options, and drops its own.
 */
function joinEarlierServer(compiler: Compiler, own: ServerOptions): ServerOptions {
  const earlier = servers.find(({ port, host }) => port === own.port && host === own.host);
  if (!earlier) {
    // The compilers of an array are made in one go.
    if (servers.push(own) === 1) queueMicrotask(() => servers.splice(0));
    return own;
  }
  const lists = ['proxy', 'static', 'watchFiles'].filter((key) => earlier[key] && own[key]);
  Object.assign(
    earlier,
    { ...own, ...earlier },
    Object.fromEntries(lists.map((key) => [key, [earlier[key], own[key]].flat()])),
  );
  compiler.hooks.initialize.tap('PrefabDevServer', () => void (compiler.options.devServer = undefined));
  return earlier;
}

const fallbacks = new WeakMap<ServerOptions, { from: RegExp; to: string }[]>();

/** Answers a deep route with the page of the app whose path it starts with, else with that of the first. */
function addFallback(options: ServerOptions, path: string): void {
  if (options.historyApiFallback === undefined) {
    const rewrites = memo(fallbacks, options, () => []);
    // A dot, as in /users/j.doe, does not make a route a file; a request for a script never accepts HTML.
    options.historyApiFallback = {
      index: `${path}index.html`,
      rewrites,
      disableDotRule: true,
      htmlAcceptHeaders: ['text/html'],
    };
  }
  const rewrites = fallbacks.get(options);
  rewrites?.push({ from: new RegExp(`^${escapeRegExp(path)}`), to: `${path}index.html` });
  rewrites?.sort((a, b) => b.to.length - a.to.length);
}

/**
 * A page of webpack-dev-server 6.4.1 knows its own build by name. It takes that of an unnamed config for its own, finds no
 * update for that hash, and reloads without end. Only the server knows of every config, ours or not.
 */
function nameEachConfig(options: ServerOptions): void {
  onSetUp(options, (middlewares, server) => {
    const { compilers = [] } = server.compiler;
    for (const [index, each] of compilers.length > 1 ? compilers.entries() : [])
      each.name = each.options.name ??= `config ${index + 1}`;
    return middlewares;
  });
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
    this.engine.prepareServing(compiler);
    const federated = isFederated(compiler);
    const behindBackEnd = !this.hasPages && !federated;
    const options = behindBackEnd ? { ...devServer } : joinEarlierServer(compiler, { ...devServer });
    compiler.options.devServer = options;
    const path = servedPath(compiler);
    const directory = usablePublicDir(this.publicDir, output.path!);
    if (options.static !== false) {
      const own = directory ? [{ directory, publicPath: [...new Set([path, '/'])], serveIndex: false }] : [];
      options.static = [...toArray(options.static).filter((folder) => folder !== true), ...own];
    }

    if (this.hasPages) addFallback(options, path);
    // A compiled module reaches the page as a hot update, and what a federated build shares must be known at the start.
    const updates = options.hot && options.client !== false && options.webSocketServer !== false;
    const lazyClient = this.hasPages && this.lazy && updates && !federated && this.engine.lazy(compiler, path);
    // Otherwise it is in the chunk of every import() that waits, and each rebuild weighs splitting it out of them all.
    if (lazyClient) runFirst(compiler, lazyClient);
    if (federated || behindBackEnd) runFirst(compiler, require.resolve('./own-origin'));
    if (federated || behindBackEnd) allowLocalPages(options);
    if (behindBackEnd) {
      // The page comes from another server, so chunks must be found from the script's own URL.
      options.devMiddleware = { publicPath: path, ...(options.devMiddleware as object) };
      if (typeof output.publicPath === 'string' && output.publicPath.startsWith('/')) output.publicPath = 'auto';
    }
    nameEachConfig(options);
    keepPagesCurrent(compiler);
    noticeConfigChanges(compiler);
  }
}
