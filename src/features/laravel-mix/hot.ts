// While the file `hot` exists, Laravel links its content followed by a file's path.

import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Compiler } from 'webpack';
import { textOf } from '../../kit/compilation';
import { originOf, reloadPages, whenListening, type Server } from '../../kit/dev-server';
import { isCss } from '../../shared/file-types';
import { digest } from '../../shared/util';
import { writeWhole } from '../../shared/write-whole';

export function keepHotFile(compiler: Compiler, serve: boolean): void {
  const file = join(compiler.options.output.path!, 'hot');
  const remove = (): void => rmSync(file, { force: true });
  if (!serve) {
    // A server that was killed has left it behind.
    for (const hook of [compiler.hooks.run, compiler.hooks.watchRun]) hook.tap('PrefabMix', remove);
    return;
  }
  let server: Server | undefined;
  compiler.hooks.afterPlugins.tap('PrefabMix', () =>
    whenListening(compiler, (listening) => {
      server = listening;
      writeWhole(file, originOf(listening));
      process.once('exit', remove);
    }),
  );
  // A page links a stylesheet's entry without the script that would bring its hot updates.
  let styles: string | undefined;
  let changed = false;
  compiler.hooks.emit.tap('PrefabMix', (compilation) => {
    const now = digest(
      compilation
        .getAssets()
        .filter(({ name }) => isCss(name))
        .map(textOf)
        .join(),
      16,
    );
    changed = styles !== undefined && now !== styles;
    styles = now;
  });
  compiler.hooks.afterDone.tap('PrefabMix', () => void (changed && server && reloadPages(server)));
}
