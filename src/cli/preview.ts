// Serves the last build as a static host would.

import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, relative } from 'node:path';
import type { Express, RequestHandler } from 'express';
import type { Options as ProxyOptions } from 'http-proxy-middleware';
import type { Configuration } from 'webpack';
import { prefabPluginOf } from '../config/final-config';
import { loadConfigs, type ConfigFlags } from '../config/load-config';
import { fallThrough, ownRoutes } from '../../presets/create-react-app/dev-server';
import { withCommandLine } from '../kit/command-line';
import { plainError } from '../shared/errors';
import { packageManager, readPackage } from '../shared/packages';
import { decodeUrl, escapeRegExp, isFile, isInside, realPath, toArray } from '../shared/util';

export interface PreviewFlags extends ConfigFlags {
  port?: string;
  host?: string;
}

interface Site {
  folder: string;
  /** The path that it is served under, with a slash at each end. */
  base: string;
  publicPath: string;
  /** The file for a deep route. */
  page: string | undefined;
}

type Route = ProxyOptions & { context?: string; path?: string; pathFilter?: string };

const FIRST_PORT = 4173;
const express = require('express') as typeof import('express');
const say = (text: string): void => void process.stdout.write(`${text}\n`);
const devServerOf = (config: Configuration): Record<string, unknown> =>
  (config as { devServer?: never }).devServer ?? {};

function siteOf(config: Configuration): Site {
  const { path = join(process.cwd(), 'dist'), publicPath: given } = config.output ?? {};
  const publicPath = typeof given === 'string' && given !== 'auto' ? given : '';
  const fallback = devServerOf(config).historyApiFallback as false | { index?: string } | undefined;
  const base = new URL(publicPath, 'http://localhost').pathname.replace(/\/?$/, '/');
  const pages = fallback === false ? [] : [fallback?.index?.replace(base, '') ?? [], 'index.html'].flat();
  return { folder: path, base, publicPath, page: pages.find((name) => isFile(join(path, name))) };
}

function files({ folder }: Site): RequestHandler {
  const serve = express.static(folder, { dotfiles: 'allow', extensions: ['html'] });
  // The library would follow a symbolic link out of the folder.
  const leaves = (path: string): boolean =>
    ['', '.html', '/index.html']
      .map((ending) => join(folder, decodeUrl(path) + ending))
      .some((file) => existsSync(file) && !isInside(realPath(folder), realPath(file)));
  return (request, response, next) =>
    leaves(request.path) ? void response.sendStatus(404) : serve(request, response, next);
}

function deepRoutes({ folder, page }: Site): RequestHandler {
  return ({ method, path, headers }, response, next) => {
    // A route may have a dot too, as in /users/ann.lee.
    const isFileName = extname(path) !== '' && express.static.mime.lookup(path, 'route') !== 'route';
    if (!page || !['GET', 'HEAD'].includes(method) || isFileName || !headers.accept?.includes('text/html'))
      return next();
    response.sendFile(page, { root: folder });
  };
}

/** Many configs have their proxy only when they are loaded for the dev server. */
async function proxyRoutes(configs: Configuration[], flags: ConfigFlags): Promise<unknown[]> {
  const routesIn = (all: Configuration[]): unknown[] => all.flatMap((config) => toArray(devServerOf(config).proxy));
  if (routesIn(configs).length) return routesIn(configs);
  const serving = { serve: true, mode: undefined, preset: undefined };
  const env = [...(flags.env ?? []), 'WEBPACK_SERVE'];
  return withCommandLine(serving, () => loadConfigs({ ...flags, env, mode: 'development' })).then(routesIn, () => []);
}

function proxy(given: unknown): RequestHandler {
  const { createProxyMiddleware } = require('http-proxy-middleware') as typeof import('http-proxy-middleware');
  const { context, path, pathFilter, ...options } = (typeof given === 'function' ? given() : given) as Route;
  return createProxyMiddleware(context ?? path ?? pathFilter ?? '/', { logLevel: 'warn', ...options });
}

async function listen(app: Express, { host = 'localhost', port }: PreviewFlags): Promise<Server> {
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) < 65_536))
    throw plainError(`--port takes a number, not "${port}".`);
  for (let next = Number(port ?? FIRST_PORT); ; next++) {
    const server = app.listen(next, host);
    const error = await once(server, 'listening').then(
      () => undefined,
      (thrown: NodeJS.ErrnoException) => thrown,
    );
    if (!error) return server;
    if (error.code !== 'EADDRINUSE') throw error;
    if (port) throw plainError(`Port ${port} is in use. Choose another with --port.`);
  }
}

export async function preview(flags: PreviewFlags): Promise<void> {
  const all = await loadConfigs(flags);
  const configs = all.filter((config) => prefabPluginOf(config)?.prefabSummary.kind !== 'ssr');
  if (!configs.length)
    throw plainError('This config builds a server, so there are no pages to serve. Run its output with Node.');
  const wanted = configs.map(siteOf).sort((a, b) => b.base.length - a.base.length);
  const sites = wanted.filter(({ folder }) => existsSync(folder) && readdirSync(folder).length);
  if (!sites.length)
    throw plainError(
      `There is no build in ${relative('.', wanted[0]!.folder)}, and preview makes none. Run "${packageManager(process.cwd())} run build" first.`,
    );

  const app = express().disable('x-powered-by');
  const routes = await proxyRoutes(configs, flags);
  const main = sites.findLast(({ page }) => page) ?? sites.at(-1)!;
  const reactApp = configs.find(
    (config) => prefabPluginOf(config)?.prefabSummary.fragments.createReactApp?.enabled,
  )?.context;
  if (reactApp && isFile(join(reactApp, 'src/setupProxy.js'))) app.use(ownRoutes(join(reactApp, 'src/setupProxy.js')));
  const target = reactApp && readPackage(reactApp).json.proxy;
  if (target) routes.push(fallThrough(target, reactApp, main.base));

  const under = ({ base }: Site): RegExp => new RegExp(`^${escapeRegExp(base.slice(0, -1))}(?=/|$)`);
  for (const site of sites) app.use(under(site), files(site));
  for (const route of routes) app.use(proxy(route));
  for (const site of sites) app.use(under(site), deepRoutes(site));
  if (main.base !== '/') app.get('/', (_, response) => response.redirect(main.base));

  const { port } = (await listen(app, flags)).address() as AddressInfo;
  const host = flags.host?.includes(':') ? `[${flags.host}]` : (flags.host ?? 'localhost');
  if (!main.publicPath && main.page)
    say("The page's URLs are relative, so a route such as /a/b will be blank. Set publicPath: '/' to mend that.");
  if (/^(?:https?:)?\/\//.test(main.publicPath))
    say(`The page loads its files from ${main.publicPath}, not from this server.`);
  say(`Serving ${relative('.', main.folder)} at http://${host}:${port}${main.base}`);
}
