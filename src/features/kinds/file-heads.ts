import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Compiler } from 'webpack';
import { onAssets, outputFolder, textOf } from '../../kit/compilation';
import { scriptOfEntry, sourceOfEntry } from '../../kit/library-files';
import { isFile, withoutQuery } from '../../shared/util';
import { directivesIn, directivesOf } from './directives';

const SHEBANG = /^\uFEFF?(#![^\r\n]*)/;

/** Puts back what must be first in an entry's file: its `#!` line, which also makes the file executable, and its directives. */
export class FileHeadsPlugin {
  constructor(private readonly withDirectives: boolean) {}

  apply(compiler: Compiler): void {
    const commands = new Set<string>();
    onAssets(compiler, 'fileHeads', (compilation) => {
      for (const name of compilation.entries.keys()) {
        const [source, file] = [sourceOfEntry(compilation, name), scriptOfEntry(compilation, name)];
        if (!source || !isFile(source) || !file || !compilation.getAsset(file)) continue;
        const written = SHEBANG.exec(readFileSync(source, 'utf8'))?.[1];
        const directives = this.withDirectives ? directivesOf(source) : [];
        if (!written && !directives.length) continue;
        const code = textOf(compilation.getAsset(file)!);
        const own = /^#!.*\n/.exec(code)?.[0] ?? '';
        const shebang = own ? undefined : written;
        const lost = directives.filter((each) => !directivesIn(code).includes(each));
        const head = [...(shebang ? [shebang] : []), ...lost.map((each) => `"${each}";`)];
        if (shebang) commands.add(name);
        const gap = /^\s*/.exec(code.slice(own.length))![0].length;
        if (!head.length && !gap) continue;
        const edited = new compiler.webpack.sources.ReplaceSource(compilation.getAsset(file)!.source);
        edited.replace(own.length, own.length + gap - 1, head.map((line) => `${line}\n`).join(''));
        compilation.updateAsset(file, edited);
      }
    });
    compiler.hooks.afterEmit.tap('PrefabShebang', (compilation) => {
      const files = [...commands].flatMap((name) => scriptOfEntry(compilation, name) ?? []);
      for (const path of files.map((file) => join(outputFolder(compilation), withoutQuery(file))))
        if (isFile(path)) chmodSync(path, 0o755);
    });
  }
}
