import type { Compiler, EntryNormalized } from 'webpack';
import type { Engine } from '../../engine/types';
import { isStyleOnly } from '../../shared/file-types';
import { escapeRegExp } from '../../shared/util';

type StaticEntry = Exclude<EntryNormalized, () => unknown>;

const UNWANTED = '.style-only.js';

/** Deletes the scripts of style-only entries, and of no other. */
export function removeStyleEntryScripts(compiler: Compiler, engine: Engine): void {
  let found = false;
  const isolate = (entries: StaticEntry): StaticEntry => {
    const shared = Object.values(entries).flatMap((entry) => entry.dependOn ?? []);
    for (const [name, entry] of Object.entries(entries)) {
      if (!isStyleOnly(entry.import) || entry.dependOn || shared.includes(name)) continue;
      found = true;
      // With a runtime of its own, such an entry leaves no runtime chunk behind.
      Object.assign(entry, { runtime: false, filename: `[name]${UNWANTED}` });
    }
    return entries;
  };
  const { entry } = compiler.options;
  compiler.options.entry = typeof entry === 'function' ? async () => isolate(await entry()) : isolate(entry);
  if (typeof entry !== 'function' && !found) return;

  engine.css.removeScripts(compiler, new RegExp(`${escapeRegExp(UNWANTED)}$`));
}
