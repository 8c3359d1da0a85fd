// Decides which modules of a library get a file of their own. Such a part is built as an entry, and the other files import it
// as they would a package. That keeps one copy of each module, with plain imports between the files, on any engine.

import { readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { preservedName, uniqueNames } from '../../../kit/library-files';
import type { Project } from '../../../kit/project';
import { CSS_MODULE, SCRIPT_FILE } from '../../../shared/file-types';
import { escapeRegExp, isFile, memo, NODE_MODULES, once } from '../../../shared/util';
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
  /** The exports that are used, where no others need be kept. */
  names: string[] | undefined;
}

export interface Layout {
  entries: Map<string, Source[]>;
  parts: Map<Source, Part>;
  /** Each module that any entry reaches. */
  all: Set<Source>;
}

const COMPONENT = /\.(?:vue|svelte)$/;

/** Whatever else several files import is copied into each: an image, a data file. */
const canStandAlone = ({ type, resource }: Source): boolean =>
  (type === 'esm' || type === 'commonjs') &&
  (SCRIPT_FILE.test(resource) || COMPONENT.test(resource)) &&
  !resource.includes('?');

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

/** Adds the modules that several files would hold, and those with a directive that their file lacks. */
function separateShared(entries: Map<string, Source[]>, alone: Set<Source>): void {
  const directives = new Map<Source, string>();
  const directiveOf = (source: Source): string => memo(directives, source, () => directivesOf(source.resource).join());
  const ofEntries = [...entries.values()].filter((roots) => roots.length);
  for (let size = -1; size < alone.size;) {
    size = alone.size;
    const others = [...alone].filter((source) => !ofEntries.some((roots) => roots.at(-1) === source));
    const holders = new Map<Source, Source[]>();
    for (const roots of [...ofEntries, ...others.map((source) => [source])])
      for (const source of reachedFrom(roots, ({ target }) => !alone.has(target)))
        memo(holders, source, () => []).push(roots.at(-1)!);

    const found = [...holders].flatMap(([importer, own]) =>
      importer.imports.flatMap(({ target }) => {
        if (alone.has(target) || !canStandAlone(target)) return [];
        const files = holders.get(target)!;
        const goesWithImporter = own.length === files.length && canStandAlone(importer);
        const isShared = files.length > 1 && !goesWithImporter;
        return isShared || (directiveOf(target) && directiveOf(target) !== directiveOf(files[0]!)) ? target : [];
      }),
    );
    for (const source of found) alone.add(source);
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
  const alone = new Set(
    [...all].filter((source) =>
      canStandAlone(source)
        ? given.has(source) || isLazy(source) || isPreserved(source)
        : isStyleFile(source) && isPreserved(source),
    ),
  );
  separateShared(entries, alone);

  const [scriptName, styleName] = [uniqueNames(entries.keys()), uniqueNames(entries.keys())];
  const parts = [...alone]
    .sort((a, b) => (a.resource < b.resource ? -1 : 1))
    .map((source, index): [Source, Part] => {
      const { resource, type } = source;
      const imports = uses.get(source) ?? [];
      const read = imports.map(([, { names }]) => names);
      const onlyStyle = type === 'style' && !CSS_MODULE.test(resource) && read.every((names) => !names?.length);
      const wanted = once(() => {
        if (preserve) return preservedName(project, resource);
        return imports.flatMap((use) => (use[1].lazy && chunkName(...use)) || [])[0] ?? shortName(resource);
      });
      const name = given.get(source) ?? (onlyStyle ? styleName : scriptName)(wanted());
      const isTrimmed = type === 'esm' && NODE_MODULES.test(resource) && read.every(Boolean) && !given.has(source);
      const names = isTrimmed ? [...new Set(read.flat() as string[])].sort() : undefined;
      const entry = given.get(source) ?? `${name}~${index}`;
      return [source, { source, entry, name, given: given.has(source), lazy: isLazy(source), onlyStyle, names }];
    });
  return { entries, parts: new Map(parts), all };
}
