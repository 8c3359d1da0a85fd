import { setTimeout } from 'node:timers/promises';
import type { Compiler } from 'webpack';

interface Session {
  /** What sass-loader takes for the compiler: it keeps one Sass process per such object, until its `shutdown`. */
  owner: Compiler;
  first?: Promise<unknown>;
}

const sessions = new WeakMap<Compiler, Session>();

function open(compiler: Compiler): Session {
  const stops: (() => void)[] = [];
  const hooks = { ...compiler.hooks, shutdown: { tap: (_name: string, stop: () => void) => stops.push(stop) } };
  const session = { owner: Object.create(compiler, { hooks: { value: hooks } }) as Compiler };
  const close = (): void => {
    if (sessions.get(compiler) === session) sessions.delete(compiler);
    for (const stop of stops.splice(0)) stop();
  };
  compiler.hooks.shutdown.tap('PrefabSass', close);
  // A single build is done with Sass long before it needs the most memory.
  if (!compiler.watchMode) {
    compiler.hooks.finishMake.tapPromise({ name: 'PrefabSass', stage: 1000 }, async () => {
      close();
      // The process only hears of it on a turn of the event loop, and webpack's next steps take none.
      await setTimeout(2);
    });
  }
  sessions.set(compiler, session);
  return session;
}

/** Lends out one Sass process for a whole build, child compilers included, which never shut down by themselves. */
export function withSassProcess<T>(compiler: Compiler, compile: (owner: Compiler) => Promise<T>): Promise<T> {
  const session = sessions.get(compiler.root) ?? open(compiler.root);
  const run = (): Promise<T> => compile(session.owner);
  // Until its first process is up, sass-loader starts another for every file that arrives.
  const result = session.first?.then(run, run) ?? run();
  session.first ??= result;
  return result;
}
