// Serves the last build with the project's own dev server, which builds nothing here.

import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { relative } from 'node:path';
import type { Compiler, Configuration } from 'webpack';
import { isServerPlugin } from '../config/context';
import { prefabPluginOf } from '../config/final-config';
import { loadConfigs, type ConfigFlags } from '../config/load-config';
import type { ServerOptions } from '../engine/middleware';
import { withCommandLine } from '../kit/command-line';
import { originOf, type Server } from '../kit/dev-server';
import { isForNode } from '../kit/project';
import { plainError } from '../shared/errors';
import { packageManager } from '../shared/packages';
import { loadPeer } from '../shared/peers';
import { toArray } from '../shared/util';
import { servingOnly, siteOf, type Site } from './preview-sites';

export interface PreviewFlags extends ConfigFlags {
  port?: string;
  host?: string;
}

type DevServer = new (options: object, compiler: Compiler) => Server & { start(): Promise<void> };

const FIRST_PORT = 4173;
const say = (text: string): void => void process.stdout.write(`${text}\n`);
const devServerOf = (config: Configuration): ServerOptions => (config as { devServer?: never }).devServer ?? {};

/** Many configs have their proxy only when they are loaded for the dev server. */
function loadForServing(flags: ConfigFlags): Promise<Configuration[]> {
  const env = [...(flags.env ?? []), 'WEBPACK_SERVE'];
  return withCommandLine({ serve: true, mode: undefined, preset: undefined }, () =>
    loadConfigs({ ...flags, env, mode: 'development' }),
  ).catch(() => []);
}

async function choosePort(host: string, given: string | undefined): Promise<number> {
  if (given !== undefined && !(/^\d+$/.test(given) && Number(given) < 65_536))
    throw plainError(`--port takes a number, not "${given}".`);
  for (let next = Number(given ?? FIRST_PORT); ; next++) {
    const probe = createServer().listen(next, host);
    try {
      await once(probe, 'listening');
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error;
      if (given) throw plainError(`Port ${given} is in use. Choose another with --port.`);
      continue;
    }
    const { port } = probe.address() as AddressInfo;
    await once(probe.close(), 'close');
    return port;
  }
}

function builtSites(configs: Configuration[]): Site[] {
  if (!configs.length)
    throw plainError('This config builds a server, so there are no pages to serve. Run its output with Node.');
  const wanted = configs.map(siteOf).sort((a, b) => b.base.length - a.base.length);
  const sites = wanted.filter(({ folder }) => existsSync(folder) && readdirSync(folder).length);
  if (sites.length) return sites;
  throw plainError(
    `There is no build in ${relative('.', wanted[0]!.folder)}, and preview makes none. Run "${packageManager(process.cwd())} run build" first.`,
  );
}

/** The options that the dev server has for the build's env, and else for development. */
function givenOptions(built: Configuration[], serving: Configuration[]): ServerOptions {
  const [own = [], ofDevelopment = []] = [built, serving].map((all) =>
    all.flatMap((each) => toArray(devServerOf(each).proxy)),
  );
  const proxy = own.length ? own : ofDevelopment;
  return Object.assign({}, ...[...built, ...serving].map(devServerOf).reverse(), proxy.length && { proxy });
}

export async function preview(flags: PreviewFlags): Promise<void> {
  const all = await loadConfigs(flags);
  const configs = all.filter((config) => !isForNode(prefabPluginOf(config)?.prefabSummary.kind ?? ''));
  const sites = builtSites(configs);
  const main = sites.findLast(({ page }) => page) ?? sites.at(-1)!;
  const engine = all.map(prefabPluginOf).find(Boolean)?.prefabEngine;
  if (!engine) throw plainError('This config does not come from createConfig().');
  const serving = await loadForServing(flags);
  const { host = 'localhost' } = flags;

  const given = givenOptions(configs, serving);
  const devServer = { ...given, ...servingOnly(sites, main, given), host, port: await choosePort(host, flags.port) };
  const compiler = engine.createCompiler({
    ...{ mode: 'production', context: process.cwd(), entry: {}, devServer, output: { publicPath: main.base } },
    infrastructureLogging: { level: 'warn' },
    plugins: serving.flatMap(({ plugins = [] }) => plugins.filter(isServerPlugin)),
  } as Configuration);
  const name = engine.name === 'rspack' ? '@rspack/dev-server' : 'webpack-dev-server';
  const loaded = loadPeer<DevServer & Partial<Record<string, DevServer>>>(process.cwd(), 'preview', name);
  const server = new (loaded.RspackDevServer ?? loaded.default ?? loaded)(
    compiler.options.devServer as object,
    compiler,
  );
  await server.start();

  if (!main.publicPath && main.page)
    say("The page's URLs are relative, so a route such as /a/b will be blank. Set publicPath: '/' to mend that.");
  if (/^(?:https?:)?\/\//.test(main.publicPath))
    say(`The page loads its files from ${main.publicPath}, not from this server.`);
  say(`Serving ${relative('.', main.folder) || '.'} at ${originOf(server)}${main.base}`);
}
