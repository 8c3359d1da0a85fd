// TypeScript leaves each import as it was written. A consumer knows none of the project's aliases, stylesheets or short paths,
// so each becomes the full relative path of another declaration file.

import { readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { preservedName, requestBetween, uniqueNames } from '../../kit/library-files';
import type { Project } from '../../kit/project';
import { ASSET_FILE, CSS_MODULE, PLAIN_SCRIPT, SCRIPT_FILE, STYLESHEET } from '../../shared/file-types';
import { decodeText, unixLines } from '../../shared/text';
import { isFile, memo, NODE_MODULES, withoutQuery } from '../../shared/util';
import type { Emit } from './commands';
import { aliasReader } from './aliases';
import { DECLARATION_FILE, globalsIn, scriptOf } from './borrowed-types';

/** A reference, a comment, an import that binds nothing, any other import, or some other string. */
const TOKEN =
  /^\/\/\/ *<reference (path|types)="([^"]+)".*\n|\/\/.*|\/\*[^]*?\*\/|^import (["'])(.*?)\3;?\n|(?<=\b(?:from|module|(?:import|require)\()\s*)(["'])(.*?)\5(?:\s*with\s*\{[^}]*\})?|(["'`])(?:\\.|(?!\7)[^\\])*\7/gm;

const declarationOf = (script: string): string => withoutQuery(script).replace(/\.([cm]?)js$/, '.d.$1ts');

function typeOf(value: unknown): string {
  if (Array.isArray(value)) return `(${[...new Set(value.map(typeOf))].join(' | ') || 'never'})[]`;
  if (typeof value !== 'object' || !value) return value === null ? 'null' : typeof value;
  return `{ ${Object.entries(value)
    .map(([key, item]) => `${JSON.stringify(key)}: ${typeOf(item)};`)
    .join(' ')} }`;
}

/** For a file that only webpack-prefab/client has a type for. */
function standIn(resource: string): string {
  const file = withoutQuery(resource);
  let type = 'any';
  if (/\?(?:raw|url|inline)$/.test(resource) || (file === resource && ASSET_FILE.test(file))) type = 'string';
  else if (resource.endsWith('?react')) type = "import('react').FC<import('react').SVGProps<SVGSVGElement>>";
  else if (CSS_MODULE.test(resource)) type = 'Readonly<Record<string, string>>';
  else if (resource.endsWith('.json')) type = typeOf(JSON.parse(readFileSync(file, 'utf8').trim()));
  return `declare const value: ${type};\nexport default value;\n`;
}

export class DeclarationFiles {
  /** By the file that holds the declarations: the script that they describe, which need not exist. */
  private readonly scripts = new Map<string, string>();
  /** Entries that have the source of an earlier one. */
  private readonly twins: [declarations: string, script: string][] = [];
  private readonly sources = new Map<string, string>();
  private readonly aliases = aliasReader();
  private readonly globals: ReturnType<typeof globalsIn>;
  private unique!: (name: string) => string;

  constructor(
    private readonly project: Project,
    private readonly emit: Emit,
    private readonly preserved: Map<string, string> | undefined,
    /** The project's files that TypeScript read. */
    private readonly checked: string[],
    private readonly ofPackage: (importer: string, request: string) => string[],
  ) {
    this.globals = globalsIn(checked);
  }

  /** The declarations of a path as an import spells it: those that TypeScript wrote, or that lie among the sources. */
  private find(path: string): string | undefined {
    const stem = path.replace(SCRIPT_FILE, '');
    const flavour = /\.([cm])[jt]s$/.exec(path)?.[1] ?? '';
    const names = [
      `${stem}.d.${flavour}ts`,
      `${path}.d.ts`,
      path.replace(/\.\w+$/, '.d$&.ts'),
      join(path, 'index.d.ts'),
    ];
    for (const name of names) {
      const written = join(this.emit.to, relative(this.emit.from, name));
      const base = name.replace(/\.d(\.\w+)?\.[cm]?ts$/, '$1');
      // What was written for a source that has since been deleted, or renamed to JavaScript, is still there.
      const source = ['.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs', '']
        .map((end) => base + end)
        .find(isFile);
      const isCurrent = source && (!/\.[cm]?jsx?$/.test(source) || this.checked.includes(source));
      const found = [...(isCurrent ? [written] : []), name].find(isFile);
      if (found) this.sources.set(found, source ?? name);
      if (found) return found;
    }
    return undefined;
  }

  /** Says whether there are any. */
  addEntry(source: string, script: string): boolean {
    const found = this.find(source);
    if (found && this.scripts.has(found)) this.twins.push([found, script]);
    else if (found) this.scripts.set(found, script);
    return Boolean(found);
  }

  private scriptFor(declarations: string): string {
    return memo(this.scripts, declarations, () => {
      const source = this.sources.get(declarations)!;
      const built = this.preserved?.get(source);
      if (built && PLAIN_SCRIPT.test(withoutQuery(built))) return built;
      const isCommonJs = DECLARATION_FILE.test(declarations) && /^export\s*=/m.test(readFileSync(declarations, 'utf8'));
      const usual = /\.[cm]?js$/.exec(withoutQuery([...this.scripts.values()][0]!))![0];
      const ending = isCommonJs ? '.cjs' : usual;
      return this.unique((this.preserved ? '' : 'types/') + preservedName(this.project, withoutQuery(source))) + ending;
    });
  }

  /** Nothing for a package that a consumer gets. `other` allows a file that has no declarations. */
  private target(importer: string, request: string, other: boolean): string | undefined {
    const [, path = '', query = ''] = /^([^?]*)(.*)/.exec(request)!;
    const paths = /^\.\.?(?:\/|$)/.test(path) ? [resolve(dirname(importer), path)] : this.aliases(importer, path);
    const own = paths.filter((each) => NODE_MODULES.test(importer) || !NODE_MODULES.test(each));
    const first = (places: string[]): string | undefined => places.map((each) => this.find(each)).find(Boolean);
    const found = query ? undefined : (first(own) ?? first(this.ofPackage(importer, path)));
    const file = other ? own.find(isFile) : undefined;
    if (!found && file) this.sources.set(file + query, file + query);
    return found ?? (file && file + query);
  }

  private rewrite(declarations: string, script: string): string {
    const importer = this.sources.get(declarations)!;
    if (!/\.d(?:\.\w+)?\.[cm]?ts$/.test(declarations)) return standIn(declarations);
    const way = (target: string): string => requestBetween(script, this.scriptFor(target));
    const text = unixLines(decodeText(readFileSync(declarations)));
    const globals = this.globals.filter(([file, names]) => file !== declarations && names.test(text));
    const references = globals.map(
      ([file]) => `/// <reference path="${declarationOf(way(this.find(scriptOf(file))!))}" />\n`,
    );
    return (
      references.join('') +
      text.replace(TOKEN, (whole, ...groups: (string | undefined)[]) => {
        const [kind, reference, , bare, , request] = groups;
        if (kind === 'types') return reference!.startsWith('webpack-prefab/') ? '' : whole;
        if (kind) {
          const target = this.find(scriptOf(resolve(dirname(importer), reference!)));
          return target ? `/// <reference path="${declarationOf(way(target))}" />\n` : whole;
        }
        const target = (bare ?? request) && this.target(importer, (bare ?? request)!, !bare);
        if (!bare) return target ? JSON.stringify(way(target)) : whole;
        const isOwnOrStyle =
          bare.startsWith('.') || STYLESHEET.test(withoutQuery(bare)) || this.target(importer, bare, true);
        if (target && !STYLESHEET.test(bare)) return `import ${JSON.stringify(way(target))};\n`;
        // Without any import, the file would no longer be a module.
        return isOwnOrStyle ? 'export {};\n' : whole;
      })
    );
  }

  /** The text of each file to emit, by name. */
  write(): Map<string, string> {
    const taken = [...this.scripts.values(), ...(this.preserved?.values() ?? [])].filter((name) =>
      PLAIN_SCRIPT.test(withoutQuery(name)),
    );
    this.unique = uniqueNames(taken.map((name) => withoutQuery(name).replace(PLAIN_SCRIPT, '')));
    for (const source of this.preserved?.keys() ?? []) {
      const found = !NODE_MODULES.test(source) && !STYLESHEET.test(source) && this.find(source);
      if (found) this.scriptFor(found);
    }
    const files = new Map<string, string>();
    // Rewriting one file adds those that it imports to the map.
    for (const list of [this.twins, this.scripts])
      for (const [declarations, script] of list) files.set(declarationOf(script), this.rewrite(declarations, script));
    return files;
  }
}
