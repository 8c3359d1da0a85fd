import type { Compiler, EntryNormalized } from 'webpack';
import { isScript, isStyleOnly } from '../../shared/file-types';

type StaticEntry = Exclude<EntryNormalized, () => unknown>;

/** Has webpack-remove-empty-scripts delete the scripts of style-only entries, and of no other. */
export function removeStyleEntryScripts(compiler: Compiler): void {
  const names = new Set<string>();
  // With a runtime of its own, such an entry leaves no runtime chunk behind.
  const isolate = (entries: StaticEntry): StaticEntry => {
    const shared = Object.values(entries).flatMap((entry) => entry.dependOn ?? []);
    for (const [name, entry] of Object.entries(entries)) {
      if (!isStyleOnly(entry.import) || entry.dependOn || shared.includes(name)) continue;
      names.add(name);
      entry.runtime = false;
    }
    return entries;
  };
  const { entry } = compiler.options;
  compiler.options.entry = typeof entry === 'function' ? async () => isolate(await entry()) : isolate(entry);
  if (typeof entry !== 'function' && !names.size) return;

  // Left to itself, it also deletes a real entry that scope hoisting leaves with only stylesheets as dependencies.
  const scripts = new Set<string>();
  compiler.hooks.thisCompilation.tap('PrefabStyleEntries', (compilation) => {
    compilation.hooks.chunkAsset.tap('PrefabStyleEntries', (chunk, file) => {
      if (names.has(chunk.name ?? '') && isScript(file)) scripts.add(file);
    });
  });
  const remove = new (class extends RegExp {
    override test = (file: string): boolean => scripts.has(file);
  })('');
  const RemoveEmptyScripts = require('webpack-remove-empty-scripts') as new (options: object) => {
    apply(compiler: Compiler): void;
  };
  new RemoveEmptyScripts({ remove, extensions: /./ }).apply(compiler);
}
