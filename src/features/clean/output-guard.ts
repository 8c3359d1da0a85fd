import { existsSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Compilation, Compiler } from 'webpack';
import { STAGES } from '../../engine/stages';
import { addError, engineOf, findSources, outputFolder } from '../../kit/compilation';
import { siblingsOf, type Sibling } from '../../kit/siblings';
import { realPath, relativePath, withoutQuery } from '../../shared/util';
import { cleanReadyFolders } from './sweep';

/** Refuses to write over a source, or over what another config of the array writes. No option lifts this. */
export class OutputGuardPlugin {
  constructor(private readonly serve: boolean) {}

  apply(compiler: Compiler): void {
    const siblings = siblingsOf(compiler);
    const self = siblings.find((sibling) => sibling.compiler === compiler)!;

    compiler.hooks.shouldEmit.tap(
      { name: 'PrefabOutputGuard', stage: STAGES.shouldEmit.refuseOverwrite },
      (compilation) => {
        const folder = outputFolder(compilation);
        const files = new Map(
          Object.keys(compilation.assets).map((name) => {
            let bytes: Buffer | undefined;
            // Only kept for siblings to compare with, since webpack frees an asset once it is written.
            if (siblings.length > 1) bytes = compilation.getAsset(name)!.source.buffer();
            return [join(folder, withoutQuery(name)), bytes] as const;
          }),
        );
        // A hot update only waits for the names that are new.
        const unchecked = [...files].filter(([file]) => !(this.serve && self.files?.has(file)));
        const present = unchecked.flatMap(([file]) => (existsSync(file) ? file : []));
        const problems = [
          ...overwrittenSources(compilation, present),
          ...unchecked.flatMap(([file, bytes]) => findClash(compiler, file, bytes, siblings) ?? []),
        ];
        for (const problem of problems) addError(compilation, problem);
        if (problems.length) return false;
        self.files = files;
        return undefined;
      },
    );

    compiler.hooks.emit.tap('PrefabOutputGuard', (compilation) => {
      if (!self.written && engineOf(compiler).writesToDisk(compiler)) removeDamaged(compilation);
    });

    // Here and not in `clean`, since the last config to finish may be one that has `clean` off.
    compiler.hooks.afterEmit.tap({ name: 'PrefabOutputGuard', stage: STAGES.afterEmit.clean }, (compilation) => {
      if (compilation.errors.length) return;
      // A plugin may have added or removed files since, in the `emit` hook.
      const folder = outputFolder(compilation);
      const names = Object.keys(compilation.assets).map((name) => join(folder, withoutQuery(name)));
      self.files = new Map(names.map((file) => [file, self.files?.get(file)]));
      for (const file of names) self.everWritten.add(file);
      self.written = true;
      cleanReadyFolders(siblings);
    });
  }
}

/** The bundler takes a file with a hash in its name to be whole if it is there. A full disk or a kill may have cut it short. */
function removeDamaged(compilation: Compilation): void {
  const folder = outputFolder(compilation);
  for (const asset of compilation.getAssets()) {
    const file = join(folder, withoutQuery(asset.name));
    const stats = asset.info.immutable ? statSync(file, { throwIfNoEntry: false }) : undefined;
    if (stats?.isFile() && stats.size !== asset.source.size()) rmSync(file);
  }
}

function overwrittenSources(compilation: Compilation, files: string[]): string[] {
  const byPath = new Map(files.flatMap((file) => [file, realPath(file)].map((path) => [path, file])));
  const sources = files.length ? findSources(compilation, (path) => byPath.has(path)) : [];
  return [...new Set(sources.map((path) => relativePath(compilation.compiler.context, byPath.get(path)!)))].map(
    (name) => `The build would overwrite its own source, ${name}. Choose another "outDir", or other "filenames".`,
  );
}

function findClash(
  compiler: Compiler,
  file: string,
  bytes: Buffer | undefined,
  siblings: Sibling[],
): string | undefined {
  // Under watch, a sibling that shares a file is simply one rebuild behind.
  const rebuilding = siblings.some((sibling) => sibling.compiler === compiler && sibling.files);
  const differs = (sibling: Sibling): boolean => sibling.files?.get(file)?.equals(bytes!) === false;
  if (!rebuilding && siblings.some(differs)) {
    return `Two configs write different content to ${relativePath(compiler.context, file)}. Give one of them other entry names, "filenames" or "outDir".`;
  }
  return undefined;
}
