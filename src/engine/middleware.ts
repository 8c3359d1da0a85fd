import type { Compiler } from 'webpack';

type SetUp = (middlewares: unknown[], server: unknown) => unknown[];

/** Adds to the dev server's routes: after the host check, and before the build or a proxy can answer. */
export function addMiddleware({ options: { devServer } }: Compiler, name: string, create: () => unknown): void {
  if (!devServer) return;
  const earlier = devServer.setupMiddlewares as SetUp | undefined;
  devServer.setupMiddlewares = ((given, server) => {
    const at = given.findIndex((each) => /\bdev-middleware$/.test((each as { name?: string }).name ?? ''));
    const all = given.toSpliced(at, 0, { name, middleware: create() });
    return earlier ? earlier(all, server) : all;
  }) satisfies SetUp;
}
