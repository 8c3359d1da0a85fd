// The dev server's options for serving finished folders, as a static host would.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Configuration } from 'webpack';
import { onSetUp, type Route, type ServerOptions } from '../engine/middleware';
import type { Middleware } from '../kit/context';
import { ASSET_FILE, CONTENT_FILE } from '../shared/file-types';
import { decodeUrl, isFile, isInside, realPath } from '../shared/util';

export interface Site {
  folder: string;
  /** The path that it is served under, with a slash at each end. */
  base: string;
  publicPath: string;
  /** The file for a deep route. */
  page: string | undefined;
  /** Whether the folder is the project's own, and so holds more than a site. */
  holdsProject: boolean;
}

/** A hidden file, or one that a server would run and not show. */
const PRIVATE =
  /[\\/]\.(?!well-known[\\/])|\.(?:php\d?|phtml|phar|inc|twig|erb|jsp|aspx?|cshtml|config|sqlite)(?:\.(?:bak|dist|old)|~)?[\\/. ]*$/i;
const BUILT = new RegExp(String.raw`\.(?:[cm]?js|css|map|html|wasm)$|\/$|${ASSET_FILE.source}`, 'i');

export function siteOf(config: Configuration): Site {
  const { path = join(process.cwd(), 'dist'), publicPath: given } = config.output ?? {};
  const publicPath = typeof given === 'string' && given !== 'auto' ? given : '';
  const fallback = (config as { devServer?: ServerOptions }).devServer?.historyApiFallback as
    false | { index?: string };
  const base = new URL(publicPath, 'http://localhost').pathname.replace(/\/?$/, '/');
  const pages = fallback === false ? [] : [fallback?.index?.replace(base, '') ?? [], 'index.html'].flat();
  const page = pages.find((name) => isFile(join(path, name)));
  return { folder: path, base, publicPath, page, holdsProject: isInside(path, config.context ?? process.cwd()) };
}

function mayShow({ folder, holdsProject }: Site, url: string): boolean {
  const path = decodeUrl(url.replace(/\?.*/s, ''));
  // The server would follow a symbolic link out of the folder.
  const leaves = ['', '.html', '/index.html']
    .map((ending) => join(folder, path + ending))
    .some((file) => existsSync(file) && !isInside(realPath(folder), realPath(file)));
  return !leaves && !PRIVATE.test(path) && (!holdsProject || BUILT.test(path));
}

/** The page for a deep route. A route may have a dot too, as in /users/ann.lee. */
function pageFor(sites: Site[], path: string): string {
  const site = sites.find(({ base, page }) => page && path.startsWith(base));
  const isFileName = BUILT.test(path.replace(/\/$/, '')) || CONTENT_FILE.test(path) || path.endsWith('.json');
  return site && !isFileName ? site.base + site.page! : path;
}

/** Puts the folders where the server would offer what it has built, and takes out its own commands. */
function withoutBuilds(routes: Route[], sites: Site[], main: Site): Route[] {
  const isStatic = ({ name = '' }: Route): boolean => name.endsWith('-static');
  const files = sites.map((site, index): Route => {
    const route = routes.filter(isStatic)[index]!;
    const guarded: Middleware = (request, response, next) =>
      mayShow(site, request.url!) ? (route.middleware as Middleware)(request, response, next) : next();
    return { ...route, middleware: guarded };
  });
  const toBase: Middleware = ({ url }, response, next) =>
    url === '/' && main.base !== '/' ? void response.writeHead(302, { location: main.base }).end() : next();
  return [
    ...routes
      .filter((route) => !isStatic(route) && !/-dev-server-/.test(route.name ?? ''))
      .flatMap((route) => (/\bdev-middleware$/.test(route.name ?? '') ? files : route)),
    { name: 'redirect-to-base', middleware: toBase },
  ];
}

export function servingOnly(sites: Site[], main: Site, { setupMiddlewares }: ServerOptions): ServerOptions {
  const staticOptions = { dotfiles: 'allow', extensions: ['html'] };
  const to = ({ parsedUrl }: { parsedUrl: { pathname: string } }): string => pageFor(sites, parsedUrl.pathname);
  const options: ServerOptions = {
    ...{ hot: false, liveReload: false, client: false, webSocketServer: false, open: false, watchFiles: [] },
    ...{ ipc: undefined, onListening: undefined, devMiddleware: {}, setupExitSignals: false, setupMiddlewares },
    static: sites.map(({ folder, base }) => ({
      directory: folder,
      publicPath: base,
      serveIndex: false,
      watch: false,
      staticOptions,
    })),
    historyApiFallback: { rewrites: [{ from: /^/, to }], htmlAcceptHeaders: ['text/html'] },
  };
  onSetUp(options, (routes) => withoutBuilds(routes, sites, main));
  return options;
}
