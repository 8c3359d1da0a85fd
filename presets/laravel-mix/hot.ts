// While the file `hot` exists, Laravel links its content followed by a file's path.

import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Compiler } from 'webpack';
import type { Context, DevServer } from 'webpack-prefab';

/** A page links a stylesheet's entry without the script that would bring its hot updates. */
function reloadForStyles(compiler: Compiler, server: DevServer): void {
  let styles: string | undefined;
  let changed = false;
  compiler.hooks.emit.tap('PrefabMix', (compilation) => {
    const sheets = compilation.getAssets().filter(({ name }) => /\.css(?:\?|$)/.test(name));
    const now = sheets.map(({ source }) => source.source()).join();
    changed = styles !== undefined && now !== styles;
    styles = now;
  });
  compiler.hooks.afterDone.tap('PrefabMix', () => void (changed && server.reload()));
}

export function hotFile(compiler: Compiler, { serve, onServe }: Context): void {
  const file = join(compiler.options.output.path!, 'hot');
  const remove = (): void => rmSync(file, { force: true });
  // A server that was killed has left it behind.
  if (!serve) for (const hook of [compiler.hooks.run, compiler.hooks.watchRun]) hook.tap('PrefabMix', remove);
  onServe((server) => {
    reloadForStyles(compiler, server);
    server.onListening((origin) => {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, origin);
      process.once('exit', remove);
    });
  }).apply(compiler);
}
