import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Compiler } from 'webpack';
import { onAssets, outputFolder, textOf } from '../../kit/compilation';
import { isScript } from '../../shared/file-types';
import { isFile, withoutQuery } from '../../shared/util';

const SHEBANG = /^\uFEFF?(#![^\r\n]*)/;

/** The bundler makes a comment of an entry's `#!` line. This puts it back on top, and makes the file executable. */
export class ShebangPlugin {
  apply(compiler: Compiler): void {
    const commands = new Set<string>();
    onAssets(compiler, 'shebang', (compilation) => {
      for (const [name, { dependencies }] of compilation.entries) {
        const source = compilation.moduleGraph.getResolvedModule(dependencies.at(-1)!)?.nameForCondition();
        const line = source && isFile(source) && SHEBANG.exec(readFileSync(source, 'utf8'))?.[1];
        const file = [...(compilation.entrypoints.get(name)?.getEntrypointChunk().files ?? [])].find(isScript);
        if (!line || !file || textOf(compilation.getAsset(file)!).startsWith('#!')) continue;
        compilation.updateAsset(file, (code) => new compiler.webpack.sources.ConcatSource(`${line}\n`, code));
        commands.add(name);
      }
    });
    compiler.hooks.afterEmit.tap('PrefabShebang', (compilation) => {
      const files = [...commands].flatMap((name) => [
        ...(compilation.entrypoints.get(name)?.getEntrypointChunk().files ?? []),
      ]);
      for (const path of files.filter(isScript).map((file) => join(outputFolder(compilation), withoutQuery(file))))
        if (isFile(path)) chmodSync(path, 0o755);
    });
  }
}
