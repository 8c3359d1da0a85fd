// While the file `hot` exists, Laravel links its content followed by a file's path.

import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Compiler } from 'webpack';
import type { Context } from 'webpack-prefab';

/** A page links a stylesheet's entry without the script that would bring its hot updates. So each script brings them. */
const RENEW_LINKS = `import.meta.webpackHot?.addStatusHandler((status) => {
  const { origin } = new URL(__webpack_public_path__, location.href);
  for (const link of status === 'idle' ? document.querySelectorAll('link[rel=stylesheet]') : []) {
    if (!link.href.startsWith(origin + '/') || link.dataset.stale) continue;
    const next = link.cloneNode();
    next.href = link.href.replace(/\\?.*|$/, '?' + Date.now());
    next.onload = next.onerror = () => link.remove();
    link.dataset.stale = 'true';
    link.after(next);
  }
}); export {};`;

export function hotFile(compiler: Compiler, { serve, onServe }: Context): void {
  const file = join(compiler.options.output.path!, 'hot');
  const remove = (): void => rmSync(file, { force: true });
  // A server that was killed has left it behind.
  if (!serve) for (const hook of [compiler.hooks.run, compiler.hooks.watchRun]) hook.tap('PrefabMix', remove);
  onServe((server) => {
    const client = `data:text/javascript;base64,${Buffer.from(RENEW_LINKS).toString('base64')}`;
    new compiler.webpack.EntryPlugin(compiler.context, client, { name: undefined }).apply(compiler);
    server.onListening((origin) => {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, origin);
      // A closed terminal would end the process without an exit.
      process.once('exit', remove).once('SIGHUP', () => process.exit(129));
    });
  }).apply(compiler);
}
