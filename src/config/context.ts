// The members of the context that do something, rather than say something.

import type { Compiler } from 'webpack';
import { addMiddleware } from '../engine/middleware';
import { svgForScripts } from '../features/scripts/svg-module';
import { addError, atStage } from '../kit/compilation';
import type { Context, DevServer } from '../kit/context';
import { originOf, reloadPages, servedPath, whenListening, type Server } from '../kit/dev-server';
import { findPeer, loadPeer } from '../shared/peers';
import { toArray } from '../shared/util';

type Helpers = Pick<Context, 'svgRule' | 'findPackage' | 'loadPackage' | 'onAssets' | 'onServe'>;

function devServerOf(compiler: Compiler, options: Record<string, unknown>): DevServer {
  let running: Server | undefined;
  whenListening(compiler, (server) => (running = server));
  return {
    path: servedPath(compiler),
    use: (middleware) => addMiddleware(compiler, 'fragment', () => middleware),
    proxy: (route) => void (options.proxy = [...toArray(options.proxy), route]),
    onListening: (listener) => whenListening(compiler, (server) => listener(originOf(server))),
    reload: () => running && reloadPages(running),
  };
}

/** `preview` runs these too. */
export const isServerPlugin = (plugin: unknown): boolean => 'prefabServes' in Object(plugin);

export const contextHelpers = (root: string, serve: boolean): Helpers => ({
  svgRule: ({ inline = false } = {}) => svgForScripts(root, inline ? '?inline' : '?url'),
  findPackage: (request) => findPeer(root, request),
  loadPackage: (name, feature) => loadPeer(root, feature, name),
  onAssets: (stage, run) => ({
    apply: (compiler) =>
      atStage(compiler, { name: 'prefab:fragment', stage }, async (compilation) => {
        try {
          await run(compilation);
        } catch (error) {
          addError(compilation, (error as Error).message);
        }
      }),
  }),
  onServe: (setUp) => ({
    prefabServes: true,
    apply(compiler) {
      if (serve && compiler.options.devServer) setUp(devServerOf(compiler, compiler.options.devServer));
    },
  }),
});
