// Decides which modules of a library get a file of their own. Such a part is built as an entry, and the other files import it
// as they would a package. That keeps one copy of each module, with plain imports between the files, on any engine.
//
//     main -> setup, money      price -> money
//
// `money` is held by two files, so it becomes a part. A file's imports run before its own code, so `setup` would now run after
// `money`. It becomes a part too.

import { readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { preservedName, uniqueNames } from '../../../kit/library-files';
import type { Project } from '../../../kit/project';
import { CONTENT_FILE, CSS_MODULE, SCRIPT_FILE } from '../../../shared/file-types';
import { escapeRegExp, isFile, memo, NODE_MODULES } from '../../../shared/util';
import { directivesOf } from '../directives';
import type { Import, Source } from './scan';

export interface Part {
  source: Source;
  /** The entry that builds it. */
  entry: string;
  /** Its files' `[name]`. */
  name: string;
  /** Whether the user has that entry. */
  given: boolean;
  lazy: boolean;
  /** Set for a plain stylesheet, which needs no script. */
  onlyStyle: boolean;
  /** Set for CommonJS that must not run before it is asked for. Its file exports a function that gives `module.exports`. */
  onDemand: boolean;
  /** Where such a part is also imported: the entry that calls that function, and so runs in its turn. */
  runner: string | undefined;
  /** The exports that are used, where no others need be kept. */
  names: string[] | undefined;
}

export interface Layout {
  entries: Map<string, Source[]>;
  parts: Map<Source, Part>;
  /** Each module that any entry reaches. */
  all: Set<Source>;
}

/** The modules that one file starts from. The last one has its exports. */
type Roots = Source[];

const COMPONENT = /\.(?:vue|svelte)$/;

const isCode = ({ type, resource }: Source): boolean =>
  (type === 'esm' || type === 'commonjs') &&
  (SCRIPT_FILE.test(resource) || COMPONENT.test(resource)) &&
  !resource.includes('?');

/** Its value may be changed, so there must be only one. An image's URL is copied into each file that imports it. */
const isData = ({ type, resource }: Source): boolean =>
  (type === 'esm' || type === 'commonjs') && (resource.endsWith('.json') || CONTENT_FILE.test(resource));

/** In the order in which they run. */
export function reachedFrom(roots: Source[], follows: (each: Import) => boolean): Set<Source> {
  const [entered, done] = [new Set<Source>(), new Set<Source>()];
  const visit = (source: Source): void => {
    if (entered.has(source)) return;
    entered.add(source);
    for (const each of source.imports) if (follows(each)) visit(each.target);
    done.add(source);
  };
  roots.forEach(visit);
  return done;
}

/** The modules that a file holds, given the parts so far. */
const heldBy = (roots: Roots, parts: Set<Source>): Source[] => [
  ...reachedFrom(roots, ({ target }) => !parts.has(target)),
];

/** Of modules that are shared together, only the top one needs a file. */
function heldByTwoFiles(files: Roots[], parts: Set<Source>): Source[] {
  const holders = new Map<Source, number>();
  for (const source of files.flatMap((roots) => heldBy(roots, parts)))
    holders.set(source, (holders.get(source) ?? 0) + 1);
  return [...holders].flatMap(([importer, count]) =>
    importer.imports
      .map(({ target }) => target)
      .filter((target) => !parts.has(target) && (isCode(target) || isData(target)) && holders.get(target)! > 1)
      .filter((target) => holders.get(target) !== count || !isCode(importer)),
  );
}

/** A directive such as `'use client'` holds for a whole file. */
function withAnotherDirective(files: Roots[], parts: Set<Source>, directiveOf: (source: Source) => string): Source[] {
  return files.flatMap((roots) => {
    const differs = (source: Source): boolean => ![directiveOf(roots.at(-1)!), ''].includes(directiveOf(source));
    // What such a module imports goes with it.
    const rest = reachedFrom(roots, ({ target }) => !parts.has(target) && !differs(target));
    return [...rest].flatMap(({ imports }) => imports.map(({ target }) => target)).filter(differs);
  });
}

/** The modules that a file starts before it gets to its last import of a part, and that it would now run after that part. */
function overtaken(roots: Roots, parts: Set<Source>): Source[] {
  const entered = new Set(roots);
  const finished: Source[] = [];
  const found: Source[] = [];
  const visit = (source: Source): void => {
    for (const { target, lazy, required } of source.imports) {
      if (lazy || entered.has(target) || (required && parts.has(target))) continue;
      entered.add(target);
      if (parts.has(target)) {
        if (isCode(target)) found.push(...finished.splice(0));
        continue;
      }
      const before = finished.length;
      visit(target);
      // It takes along those of its own imports that were not overtaken.
      if (isCode(target)) finished.splice(Math.min(before, finished.length), Infinity, target);
    }
  };
  for (const root of roots) {
    visit(root);
    if (isCode(root) && root !== roots.at(-1)) finished.push(root);
  }
  return found;
}

/** What an import of a part gets. */
export const seenBy = ({ required }: Import, part: Part): Part =>
  part.runner && !required ? { ...part, entry: part.runner, onDemand: false } : part;

/** The entries that a part's file imports, in the order in which its sources get to them. */
export function importOrder({ entries, parts }: Layout, { entry, source }: Part): string[] {
  const order = new Set<string>();
  reachedFrom(entries.get(entry) ?? [source], (each) => {
    const part = parts.get(each.target);
    if (part && !each.lazy) order.add(seenBy(each, part).entry);
    return !part && !each.lazy;
  });
  return [...order];
}

/** Each new part is a new file, to which the rules apply in turn. */
function separate(entries: Roots[], parts: Set<Source>): void {
  const directives = new Map<Source, string>();
  const directiveOf = (source: Source): string => memo(directives, source, () => directivesOf(source.resource).join());
  const ofEntries = new Set(entries.map((roots) => roots.at(-1)));
  const rules = [
    (files: Roots[]) => withAnotherDirective(files, parts, directiveOf),
    (files: Roots[]) => heldByTwoFiles(files, parts),
    (files: Roots[]) => files.flatMap((roots) => overtaken(roots, parts)),
  ];
  for (let size = -1; size < parts.size;) {
    size = parts.size;
    for (const rule of rules) {
      const others = [...parts].filter((source) => !ofEntries.has(source)).map((source) => [source]);
      for (const source of rule([...entries, ...others])) parts.add(source);
    }
  }
}

/** The name in `import(/* webpackChunkName: "chart" *\/ './chart')`. */
function chunkName(importer: Source, { request }: Import): string | undefined {
  const text = isFile(importer.resource) ? readFileSync(importer.resource, 'utf8') : '';
  const comment = String.raw`webpackChunkName:\s*["']([\w./-]+)["'][^()'"]*["'\x60]${escapeRegExp(request)}["'\x60]`;
  return new RegExp(comment).exec(text)?.[1];
}

const shortName = (file: string): string =>
  basename(/^index\.\w+$/.test(basename(file)) ? dirname(file) : file).replace(/\.\w+$/, '');

export function chooseParts(project: Project, preserve: boolean, entries: Map<string, Source[]>): Layout {
  const all = reachedFrom([...entries.values()].flat(), () => true);
  const uses = new Map<Source, [Source, Import][]>();
  for (const source of all) for (const each of source.imports) memo(uses, each.target, () => []).push([source, each]);

  const given = new Map([...entries].reverse().map(([name, roots]) => [roots.at(-1), name]));
  const isLazy = (source: Source): boolean => Boolean(uses.get(source)?.some(([, { lazy }]) => lazy));
  const isPreserved = ({ resource, type }: Source): boolean =>
    preserve && (type === 'style' || !NODE_MODULES.test(resource));
  const isStyleFile = (source: Source): boolean =>
    source.type === 'style' && !source.resource.includes('?') && !given.has(source);
  /** A consumer may import an entry's file or a preserved one, and expects its exports. */
  const isOnDemand = (source: Source): boolean =>
    source.type === 'commonjs' &&
    isCode(source) &&
    !given.has(source) &&
    !isPreserved(source) &&
    uses.get(source)!.some(([, { required }]) => required);
  const alone = new Set(
    [...all].filter((source) =>
      isCode(source)
        ? given.has(source) || isLazy(source) || isPreserved(source)
        : isStyleFile(source) && isPreserved(source),
    ),
  );
  separate(
    [...entries.values()].filter((roots) => roots.length),
    alone,
  );

  const [scriptName, styleName] = [uniqueNames(entries.keys()), uniqueNames(entries.keys())];
  function partOf(source: Source, index: number): Part {
    const { resource, type } = source;
    const imports = uses.get(source) ?? [];
    const read = imports.map(([, { names }]) => names);
    const onlyStyle = type === 'style' && !CSS_MODULE.test(resource) && read.every((names) => !names?.length);
    const asked = imports.flatMap((use) => (use[1].lazy && chunkName(...use)) || [])[0];
    const wanted = preserve ? preservedName(project, resource) : (asked ?? shortName(resource));
    const name = given.get(source) ?? (onlyStyle ? styleName : scriptName)(wanted);
    const isTrimmed = type === 'esm' && NODE_MODULES.test(resource) && read.every(Boolean) && !given.has(source);
    return {
      ...{ source, name, onlyStyle, given: given.has(source), lazy: isLazy(source), onDemand: isOnDemand(source) },
      entry: given.get(source) ?? `${name}~${index}`,
      runner: isOnDemand(source) && imports.some(([, { required }]) => !required) ? `${name}~${index}~run` : undefined,
      names: isTrimmed ? [...new Set(read.flat() as string[])].sort() : undefined,
    };
  }
  const parts = [...alone].sort((a, b) => (a.resource < b.resource ? -1 : 1)).map(partOf);
  return { entries, parts: new Map(parts.map((part) => [part.source, part])), all };
}
