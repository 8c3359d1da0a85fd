// Says how a new build differs from the old one.

import { basename, isAbsolute, join } from 'node:path';
import { isCss, SCRIPT_FILE } from '../../shared/file-types';
import { escapeRegExp, relativePath } from '../../shared/util';
import { PACKAGE_NAME } from '../read/evaluate';
import { compareManifests, comparePages, entryFiles, isHashed, pagesOf } from './links';
import type { Observation } from './observe';
import type { CompilationRecord, EntryRecord } from './record';
import { compareStyles } from './styles';

export interface Comparison {
  root: string;
  old: Observation;
  now: Observation;
  /** Whether a dev server made them, which keeps no files and compiles a lazy part only when it is asked for. */
  served: boolean;
  /** Whether the script watches and does not ask for production, and so need not minify. */
  develops: boolean;
  /** Whether scripts and styles may have new names, where the pages or a manifest give those. */
  renames: boolean;
  /** The files that package.json or an extension's manifest names. */
  named: Set<string>;
  /** The project's own dependencies. */
  declared: Record<string, string>;
  /** What someone may have relied on. */
  lost: string[];
  /** What differs, and does no harm. */
  changed: string[];
}

/** Files that only the build's other files refer to. */
const INCIDENTAL =
  /\.(?:map|LICENSE(?:\.txt)?|tsbuildinfo|log)$|hot-update|\.eslintcache$|\.DS_Store$|[\\/]\.\w*-?cache[\\/]/;
const A_TIME = /\d{4}-\d\d-\d\d|\d{10}|\d\d:\d\d:\d\d/;

/** The first few of a list. */
export const some = (items: string[]): string =>
  items.slice(0, 3).join(', ') + (items.length > 3 ? ` and ${items.length - 3} more` : '');

function compareFiles({ root, old, now, served, renames, named, lost, changed }: Comparison): void {
  const names = (files: string[]): string => some(files.map((file) => relativePath(root, file)));
  const lazy = old.compilations.flatMap(({ outDir, lazy: files }) => files.map((file) => join(outDir, file)));
  const ofEntries = [...entryFiles(old).values()].flat();
  const isFixed = (file: string): boolean => !isHashed(file) && !INCIDENTAL.test(file) && !lazy.includes(file);
  // A dev server's folder is only in its memory, so it may be another.
  const isServed = (file: string): boolean =>
    served && now.written.has(join(now.compilations[0]!.outDir, relativePath(old.compilations[0]!.outDir, file)));
  const gone = [...old.written.keys()].filter((file) => isFixed(file) && !now.written.has(file) && !isServed(file));
  const renamed = gone.filter((file) => renames && ofEntries.includes(file) && !named.has(file));
  // A dev server offers what a build would copy.
  const missing = gone.filter(
    (file) => !renamed.includes(file) && (!served || ofEntries.includes(file) || /\.html?$/.test(file)),
  );
  if (missing.length) lost.push(`it does not write ${names(missing)}`);
  if (renamed.length && !served)
    changed.push(`${names(renamed)} ${renamed.length > 1 ? 'have new names' : 'has a new name'}`);
  const removed = now.removed.filter(
    (file) =>
      old.present.has(file) && !old.written.has(file) && isFixed(file) && !(renames && /\.(?:js|css)$/.test(file)),
  );
  if (removed.length && !served) lost.push(`it removes ${names(removed)}`);
}

/** A package counts as a whole, since which of its files are used depends on how it is shaken. */
const unitOf = (file: string): string =>
  file.startsWith('node_modules/') ? PACKAGE_NAME.exec(file.slice('node_modules/'.length))![0] : file;

function compareSources(comparison: Comparison, name: string, sides: [EntryRecord, CompilationRecord][]): void {
  const { root, now, served, declared, lost, changed } = comparison;
  const shown = (unit: string): string => (isAbsolute(unit) ? relativePath(root, unit) : unit);
  const [missing, added] = sides.map(([{ shipped }], index) => {
    const [{ reached }, { read }] = sides[1 - index]!;
    // A stylesheet or an image may be taken in by a loader, and then is no module.
    const there = new Set(
      [
        ...reached,
        ...read.filter((file) => !SCRIPT_FILE.test(file) && /\.\w+$/.test(file) && !file.endsWith('package.json')),
      ].map(unitOf),
    );
    // What the old build read of its own last output, the new one may take from the build itself.
    const units = [...new Set(shipped.map(unitOf))].filter((unit) => !there.has(unit) && !now.written.has(unit));
    // An install may raise a package that the build's tools share with the app, and that one then needs others.
    const isIndirect = (unit: string): boolean => !isAbsolute(unit) && !(unit in declared);
    if (!served && units.some(isIndirect))
      changed.push(`its packages ${index ? 'now' : 'no longer'} bring ${some(units.filter(isIndirect))}`);
    return units.filter((unit) => !isIndirect(unit)).map(shown);
  }) as [string[], string[]];
  // A newer bundler sees through more constants, and drops the branch that cannot run. The constants are compared by themselves.
  const optional = sides[0]![0].optional.map(unitOf).map(shown);
  const isDeadCode = missing.every((unit) => optional.includes(unit));
  if (missing.length && !served)
    (isDeadCode ? changed : lost).push(
      `the entry "${name}" lacks ${some(missing)}${isDeadCode ? ', which no code that runs asks for' : ''}`,
    );
  // Code that was meant to stay out, or a file that now wins over another, changes what runs.
  const scripts = added.filter((unit) => SCRIPT_FILE.test(unit) || !/\.\w+$/.test(unit));
  if (added.length && !served) (scripts.length ? lost : changed).push(`the entry "${name}" also has ${some(added)}`);
}

function compareConstants({ old, now, lost }: Comparison, before: CompilationRecord, after: CompilationRecord): void {
  const code = (side: Observation): string =>
    [...side.written].map(([file, text]) => (SCRIPT_FILE.test(file) ? text : '')).join('\n');
  const [oldCode, newCode] = [code(old), code(now)];
  const differs = Object.entries(before.constants).filter(([key, value]) => {
    const other = after.constants[key];
    if (value === null || A_TIME.test(value) || /NODE_ENV$|^process\.env\.(?:_|PREFAB_PROBE|NODE_OPTIONS)$/.test(key))
      return false;
    const text = /^"([^"\\]{4,})"$/.exec(value)?.[1];
    if (typeof other === 'string')
      return other.replaceAll("'", '"') !== value.replaceAll("'", '"') && (!text || oldCode.includes(text));
    // Not all constants can be seen, but one that is missing stays in the code by its name.
    const count = (within: string): number =>
      within.split(new RegExp(`(?<![\\w$.'"])${escapeRegExp(key)}(?![\\w$'":])`)).length;
    return value !== 'undefined' && before.minified && after.minified && count(newCode) > count(oldCode);
  });
  if (differs.length) lost.push(`the constant ${some(differs.map(([key]) => key))} has another value`);
}

function compareCompilations(comparison: Comparison, before: CompilationRecord, after: CompilationRecord): void {
  const { now, served, renames, lost, changed } = comparison;
  const onPages = pagesOf(now).flatMap(({ links }) => links);
  const listed = [...now.written.keys()].some((file) => /entrypoints|asset-manifest/.test(basename(file)));
  for (const [name, entry] of Object.entries(before.entries)) {
    const other = after.entries[name];
    if (!other && entry.files.some((file) => before.assets.includes(file))) lost.push(`the entry "${name}" is gone`);
    if (!other) continue;
    compareSources(comparison, name, [
      [entry, before],
      [other, after],
    ]);
    const extra = other.files.filter(
      (file) =>
        !entry.files.includes(file) && after.assets.includes(file) && !onPages.includes(join(after.outDir, file)),
    );
    const isSplitFurther =
      extra.length && other.files.filter((file) => after.assets.includes(file)).length > entry.files.length;
    if (isSplitFurther && !(renames && listed))
      lost.push(`the entry "${name}" now needs ${some(extra)}, which nothing loads`);
  }
  compareConstants(comparison, before, after);
  if (served) return;
  const [oldPath, newPath] = [before, after].map(
    ({ publicPath }) => publicPath.replace(/^(?:auto|\.\/?)$/, '') || 'relative',
  );
  if (oldPath !== newPath)
    lost.push(`its URLs are ${newPath}, and were ${oldPath}`.replace(/(are|were) (?!relative)/g, '$1 under '));
  if (before.minified !== after.minified)
    (before.minified && !comparison.develops ? lost : changed).push(
      `it is ${after.minified ? 'now' : 'no longer'} minified`,
    );
  if (before.mapped !== after.mapped)
    (before.mapped ? lost : changed).push(after.mapped ? 'it now has source maps' : 'it has no source maps');
}

function compareSizes({ old, now, changed }: Comparison): void {
  for (const [what, ending] of Object.entries({ scripts: /\.[cm]?js$/, stylesheets: /\.css$/ })) {
    const [before, after] = [old, now].map(({ written }) =>
      Math.round([...written].reduce((sum, [file, text]) => sum + (ending.test(file) ? text.length : 0), 0) / 1000),
    ) as [number, number];
    if (before && after > before * 1.2 + 10) changed.push(`its ${what} grow from ${before} to ${after} kB`);
  }
}

/** Each value, up to the version: `array('dependencies' => array('react', array('id' => 'a')), 'version' => '1')`. */
const handlesIn = (php: string): string[] => php.replace(/'version'.*/s, '').match(/(?<=')[@\w/-]+(?='[,)])/g) ?? [];

/** WordPress loads a script only if it has all that the script's `*.asset.php` lists. */
function compareHandles({ old, now, changed }: Comparison): void {
  const files = [...old.written.keys()].filter((file) => file.endsWith('.asset.php') && now.written.has(file));
  const report = (when: string, one: Observation, other: Observation): void => {
    const only = files.flatMap((file) => {
      const others = handlesIn(other.written.get(file)!);
      return handlesIn(one.written.get(file)!).filter((handle) => !others.includes(handle));
    });
    if (only.length) changed.push(`a script ${when} asks WordPress for ${some([...new Set(only)])}`);
  };
  report('now', now, old);
  report('no longer', old, now);
}

export async function compare(
  given: Omit<Comparison, 'lost' | 'changed'>,
): Promise<Pick<Comparison, 'lost' | 'changed'>> {
  const comparison: Comparison = { ...given, lost: [], changed: [] };
  const { old, now, lost, changed } = comparison;
  compareFiles(comparison);
  compareHandles(comparison);
  if (!comparison.served) {
    if (old.compilations.some(({ minified }) => minified)) compareSizes(comparison);
    try {
      const { gone, added, altered } = await compareStyles(old, now);
      if (gone.length) lost.push(`its stylesheets lack ${some(gone)}`);
      if (added.length) changed.push(`its stylesheets also have ${some(added)}`);
      if (altered.length) changed.push(`the declarations differ for ${some(altered)}`);
    } catch (error) {
      changed.push(`its stylesheets were not compared, since one cannot be parsed: ${(error as Error).message}`);
    }
  }
  const unmatched = [...now.compilations];
  const sameFiles = (a: CompilationRecord, b: CompilationRecord): number =>
    a.assets.filter((name) => b.assets.includes(name)).length;
  for (const before of old.compilations.filter(({ entries }) => Object.keys(entries).length)) {
    // The configs of an array finish in any order.
    const likeness = (after: CompilationRecord): number =>
      Number(after.outDir === before.outDir) +
      Number(Object.keys(before.entries).some((name) => name in after.entries)) +
      sameFiles(before, after);
    const after = unmatched.sort((a, b) => likeness(a) - likeness(b)).pop();
    if (after) compareCompilations(comparison, before, after);
    else lost.push(`the build into ${relativePath(comparison.root, before.outDir)} is gone`);
  }
  lost.push(
    ...comparePages(comparison.root, old, now),
    ...(comparison.served ? [] : compareManifests(comparison.root, old, now)),
  );
  return { lost: [...new Set(lost)], changed: [...new Set(comparison.changed)] };
}

/** The same build, without the files and sources that its tool adds by itself. */
export function without(observation: Observation, incidental: RegExp | undefined): Observation {
  const kept = (entry: EntryRecord): EntryRecord =>
    mapValues(entry, (files) => files.filter((file) => !incidental?.test(file)));
  const compilations = observation.compilations.map((each) => ({ ...each, entries: mapValues(each.entries, kept) }));
  const written = new Map([...observation.written].map(([file, text]) => [file, incidental?.test(file) ? '' : text]));
  return { ...observation, compilations, written };
}

const mapValues = <Table extends object>(table: Table, change: (value: Table[keyof Table]) => unknown): Table =>
  Object.fromEntries(Object.entries(table).map(([key, value]) => [key, change(value as Table[keyof Table])])) as Table;

/** The same build, as if all that it has came from one entry. */
export function asOneEntry(observation: Observation): Observation {
  // Mix starts the name of each file with a slash.
  const bare = (files: string[]): string[] => [...new Set(files.map((file) => file.replace(/^\//, '')))];
  const compilations = observation.compilations.map((compilation) => {
    const all = (key: keyof EntryRecord): string[] => Object.values(compilation.entries).flatMap((entry) => entry[key]);
    // Under a dev server, an entry of stylesheets has a script too, which no page needs.
    const needed = Object.values(compilation.entries).flatMap(({ files, shipped }) =>
      shipped.some((file) => SCRIPT_FILE.test(file) && !file.startsWith('node_modules/')) ? files : files.filter(isCss),
    );
    const entries = {
      all: { files: bare(needed), shipped: all('shipped'), reached: all('reached'), optional: all('optional') },
    };
    return { ...compilation, assets: bare(compilation.assets), entries };
  });
  return { ...observation, compilations };
}
