// Gives a library's stylesheets their names, and has each script bring those that its consumer cannot know of.

import type { Compilation, sources } from 'webpack';
import { textOf } from '../../../kit/compilation';
import { requestBetween, scriptOfEntry, uniqueNames } from '../../../kit/library-files';
import { isCss, isScript } from '../../../shared/file-types';
import { literal } from '../../../shared/serialize';
import { digest, escapeRegExp } from '../../../shared/util';
import { reachedFrom, type Layout } from './parts';
import type { Source } from './scan';

/** The entry that gathers the stylesheets of another, from all the parts that it imports. */
export const styleEntryOf = (entry: string): string => `${entry}~styles`;

const stylesFrom = (roots: Source[]): Source[] =>
  [...reachedFrom(roots, ({ lazy }) => !lazy)].filter(({ type }) => type === 'style');

/** By entry, in the order of the imports. A lazy part leaves out those that every entry has. */
export function gatheredStyles({ entries, parts }: Layout): Map<string, Source[]> {
  const given = new Map([...entries].map(([name, roots]) => [name, stylesFrom(roots)]));
  const isMissing = (style: Source): boolean => [...given.values()].some((styles) => !styles.includes(style));
  const lazy = [...parts.values()].filter((part) => part.lazy && !part.given);
  return new Map([
    ...given,
    ...lazy.map(({ entry, source }) => [entry, stylesFrom([source]).filter(isMissing)] as const),
  ]);
}

export function append(compilation: Compilation, file: string, code: string): void {
  const { ConcatSource } = compilation.compiler.webpack.sources;
  compilation.updateAsset(file, (source) => new ConcatSource(source, `\n${code}\n`));
}

/** Adds code that puts a stylesheet on the page. A consumer's bundler would not carry along a file that is loaded by its URL. */
function inject(compilation: Compilation, script: string, sheet: string, css: string): void {
  const assets = compilation.getAssets().filter(({ info }) => info.sourceFilename && compilation.outputOptions.module);
  const urls = new Map(assets.map(({ name }) => [requestBetween(sheet, name).replace(/^\.\//, ''), name]));
  const pieces = css.split(new RegExp(`(?<=url\\(["']?)(${[...urls.keys()].map(escapeRegExp).join('|') || '(?!)'})`));
  const url = (name: string): string => `new URL(${literal(requestBetween(script, name))}, import.meta.url)`;
  const text = pieces.map((piece, index) => (index % 2 ? url(urls.get(piece)!) : literal(piece))).join(' + ');
  const add = `document.head.appendChild(document.createElement('style')).textContent = ${text};`;
  append(compilation, script, `if (typeof document !== 'undefined') ${add}`);
}

/** For the lazy chunks that the bundler makes by itself. */
export function injectIntoChunks(compilation: Compilation): void {
  for (const chunk of [...compilation.chunks].filter((each) => !each.canBeInitial())) {
    const [script, sheet] = [isScript, isCss].map((test) => [...chunk.files].find(test));
    if (!script || !sheet) continue;
    inject(compilation, script, sheet, textOf(compilation.getAsset(sheet)!));
    compilation.deleteAsset(sheet);
  }
}

/** Takes the stylesheets of all entries out of the build, and gives those of each as one. */
function takeStyles(compilation: Compilation): Map<string, { file: string; source: sources.Source }> {
  const { ConcatSource } = compilation.compiler.webpack.sources;
  const lists = [...compilation.entrypoints].map(([name, entry]) => [name, entry.getFiles().filter(isCss)] as const);
  const taken = lists
    .filter(([, files]) => files.length)
    .map(([name, files]) => {
      const source = new ConcatSource(...files.map((file) => compilation.getAsset(file)!.source));
      return [name, { file: files.at(-1)!, source }] as const;
    });
  for (const file of new Set(lists.flatMap(([, files]) => files))) compilation.deleteAsset(file);
  return new Map(taken);
}

function emit(compilation: Compilation, pattern: string, name: string, source: sources.Source): string {
  const hash = (_: string, length?: string): string =>
    digest(source.buffer(), Number(length ?? compilation.outputOptions.hashDigestLength));
  const file = pattern.replace(/\[(?:name|id)\]/g, () => name).replace(/\[\w*hash(?::(\d+))?\]/g, hash);
  compilation.emitAsset(file, source);
  return file;
}

/** One stylesheet for each of the user's entries. A lazy part brings its own. */
export function placeGathered(compilation: Compilation, layout: Layout, pattern: string): void {
  const taken = takeStyles(compilation);
  for (const entry of gatheredStyles(layout).keys()) {
    const { file, source } = taken.get(styleEntryOf(entry)) ?? {};
    const script = scriptOfEntry(compilation, entry);
    if (!file || !source) continue;
    compilation.deleteAsset(scriptOfEntry(compilation, styleEntryOf(entry))!);
    if (layout.entries.has(entry)) emit(compilation, pattern, entry, source);
    const isLazy = [...layout.parts.values()].some((part) => part.entry === entry && part.lazy);
    if (isLazy && script) inject(compilation, script, file, source.source().toString());
  }
}

/** Each stylesheet goes beside its script, which imports it. Gives the file of each part that is only a stylesheet. */
export function placePreserved(compilation: Compilation, { parts }: Layout, pattern: string): Map<string, string> {
  const byEntry = new Map([...parts.values()].map((part) => [part.entry, part]));
  const unique = uniqueNames([]);
  const files = new Map<string, string>();
  const taken = takeStyles(compilation);
  for (const entry of [...new Set([...taken.keys(), ...byEntry.keys()])].sort()) {
    const { name = entry, onlyStyle } = byEntry.get(entry) ?? {};
    const source = taken.get(entry)?.source ?? (onlyStyle && new compilation.compiler.webpack.sources.RawSource(''));
    if (!source) continue;
    // A consumer would take `*.module.css` for a CSS module, and rename its classes again.
    const file = emit(compilation, pattern, unique(name.replace(/\.module$/, '_module')), source);
    const script = scriptOfEntry(compilation, entry);
    if (onlyStyle) files.set(entry, file);
    if (script && onlyStyle) compilation.deleteAsset(script);
    else if (script) append(compilation, script, `import ${literal(requestBetween(script, file))};`);
  }
  return files;
}
