import type { Compiler, MultiCompiler } from 'webpack';

export type ServerOptions = Exclude<Compiler['options']['devServer'], false | undefined>;

export interface Route {
  name?: string;
  middleware?: unknown;
}

type SetUp = (routes: Route[], server: { compiler: Partial<MultiCompiler> }) => Route[];

/** Runs when the dev server sets up its routes, before the user's own `setupMiddlewares`. */
export function onSetUp(options: ServerOptions, change: SetUp): void {
  const earlier = options.setupMiddlewares as SetUp | undefined;
  options.setupMiddlewares = ((given, server) => {
    const all = change(given, server);
    return earlier ? earlier(all, server) : all;
  }) satisfies SetUp;
}

/** Adds to the dev server's routes: after the host check, and before the build or a proxy can answer. */
export function addMiddleware({ options: { devServer } }: Compiler, name: string, create: () => unknown): void {
  if (!devServer) return;
  onSetUp(devServer, (given) => {
    // One that was added later is in the list already.
    const at = given.findIndex((each) => each.name === name || /\bdev-middleware$/.test(each.name ?? ''));
    return [...given.slice(0, at), { name, middleware: create() }, ...given.slice(at)];
  });
}
