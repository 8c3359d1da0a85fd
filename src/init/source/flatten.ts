// Joins a config that is spread over several files into one text, which does what they did. `init` needs one text because the
// rules that it takes out may stand in any of them. A file that nothing is taken from stays apart.
//
//   base.js:  module.exports = { entry };                          const base = { entry };
//   prod.js:  const base = require('./base');                 ->   module.exports = merge(base, { mode });
//             module.exports = merge(base, { mode });

import { readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import type { NodePath, types } from '@babel/core';
import { memo, type Edit } from '../../shared/util';
import { exporting } from '../write/config-file';
import {
  bindingOf,
  excerpt,
  inserting,
  isConditional,
  keyOf,
  localFile,
  nodesIn,
  parseSource,
  reindent,
  removing,
  replacing,
  rewrite,
  textOf,
  type Binding,
  type Source,
} from './parse';
import { relocate, type Destination } from './relocate';

/** The expression that stands for each export of a file. */
type Exports = Map<string, string>;
/** `lazy` runs only when its function is called. `main` keeps its export. */
type Role = 'eager' | 'lazy' | 'main';

const WHOLE = 'default';
const OUR_MERGE = 'webpack-merge#merge';
const IMPORT_ONLY = /^(?:import\b|(?:const|let|var)\s[^=]+=\s*require\(['"][^.][^()]*\)[\w.]*;?$)/;

/** `const a = 1, b = 2` becomes two statements, each of which can then go by itself. */
function readSplit(path: string): Source {
  const source = parseSource(path, readFileSync(path, 'utf8'));
  const edits = source.program.get('body').flatMap((statement) => {
    if (
      !statement.isVariableDeclaration() ||
      (statement.node.declarations.length < 2 && !/^\w+ *\n/.test(textOf(source, statement)))
    )
      return [];
    const parts = statement.get('declarations').map((each) => `${statement.node.kind} ${excerpt(source, each)};`);
    return replacing(statement, parts.join('\n'));
  });
  return edits.length ? parseSource(path, rewrite(source.text, edits)) : source;
}

/** What `require('x')` asks for. */
function requiredBy(path: NodePath): string | undefined {
  const [first] =
    path.isCallExpression() && path.get('callee').isIdentifier({ name: 'require' }) ? path.node.arguments : [];
  return first?.type === 'StringLiteral' ? first.value : undefined;
}

/** The module and the export that a variable holds, if it is no more than an import. */
function importOf({ path, identifier, constant }: Binding): { request: string; member: string } | undefined {
  if (path.parent.type === 'ImportDeclaration') {
    const named = path.isImportSpecifier() && (path.node.imported as types.Identifier).name;
    return { request: path.parent.source.value, member: named || (path.isImportDefaultSpecifier() ? WHOLE : '*') };
  }
  const request = constant && path.isVariableDeclarator() && requiredBy(path.get('init') as NodePath);
  if (!request) return undefined;
  const id = path.get('id');
  if (!id.isObjectPattern()) return { request, member: WHOLE };
  const member = id.get('properties').find(({ node }) => node.type === 'ObjectProperty' && node.value === identifier);
  return member && { request, member: keyOf(member)! };
}

function renaming(source: Source, binding: Binding, name: string): Edit[] {
  const uses = nodesIn(source.program).filter(
    (path) =>
      bindingOf(path) === binding && (path.isReferencedIdentifier() || (path as NodePath).isBindingIdentifier()),
  );
  return uses.map((path) => {
    const { parent } = path.parentPath!.isAssignmentPattern() ? path.parentPath : path;
    if (parent.type === 'ImportSpecifier')
      return replacing(path.parentPath!, `${(parent.imported as types.Identifier).name} as ${name}`);
    const isShort = parent.type === 'ObjectProperty' && parent.shorthand && path.key !== 'right';
    return replacing(path, isShort ? `${binding.identifier.name}: ${name}` : name);
  });
}

/** `common` for webpack.common.js, `rules` for rules/index.js. */
function nameFor(file: string): string {
  const stem = basename(/^index\./.test(basename(file)) ? dirname(file) : file);
  const words = stem.split(/\W+/).filter((word) => !/^(?:webpack|config|conf|babel|[cm]?[jt]s|\d.*|)$/.test(word));
  return `${words.map((word, index) => (index ? word[0]!.toUpperCase() + word.slice(1) : word)).join('')}Config`.replace(
    /^C/,
    'c',
  );
}

/** What sets a file's variable apart from another file's of the same name. */
const stemOf = (file: string, name: string): string =>
  nameFor(file)
    .replace(/Config$/, '')
    .replace(new RegExp(`^(?:config|${name.replace('$', '\\$')})$`), 'all');

/** The comments of a joined file that are about the file: its heading, and the banners between its sections. */
function headings({ text, program }: Source): Edit[] {
  const first = program.node.body[0]?.start ?? 0;
  const heading = /^[^]*\n\n/.exec(text.slice(0, first))?.[0] ?? '';
  const banners = [...text.matchAll(/^\/\/ ?([-=*])\1{4,}\n(?:\/\/.*\n)?\/\/ ?\1{5,}\n/gm)];
  const edits = banners.map(({ 0: banner, index }) => ({ start: index, end: index + banner.length, text: '' }));
  return /licen[cs]e|copyright/i.test(heading) ? edits : [{ start: 0, end: heading.length, text: '' }, ...edits];
}

export class Flattener {
  /** What each top-level name of the new file means. */
  private readonly names = new Map([
    ['createConfig', 'ours'],
    ['preset', 'ours'],
    ['merge', OUR_MERGE],
  ]);
  private readonly done = new Map<string, Exports>();
  private readonly imports: string[] = [];
  private readonly parts: { file: string; text: string }[] = [];
  /** The joined files that import each one. */
  private readonly importers = new Map<string, Set<string>>();

  constructor(
    private readonly to: Destination,
    private readonly joins: (file: string) => boolean,
  ) {}

  /** One config file, with those that it imports. */
  single(file: string): string {
    this.add(file, 'main');
    return this.text();
  }

  /** A config for production and one for development, of which the preset's mode picks one. */
  pair(files: string[], areFunctions: boolean[]): string {
    const [built, served] = files.map(
      (file, index) => this.add(file, 'lazy').get(WHOLE) + (areFunctions[index] ? '(env, argv)' : ''),
    );
    const parameters = this.to.format.endsWith('ts') ? '(env: any, argv: any)' : '(env, argv)';
    const start = areFunctions.includes(true) ? `${parameters} => ` : '';
    const text = `${exporting(this.to.format)} ${start}preset.mode === 'production' ? ${built} : ${served};`;
    this.parts.push({ file: files[0]!, text });
    return this.text();
  }

  /** The files that these places of the text come from, and those that lead to them. */
  filesAt(offsets: number[]): Set<string> {
    const whole = this.text();
    const holds = (text: string): boolean =>
      offsets.some((at) => at >= whole.indexOf(text) && at < whole.indexOf(text) + text.length);
    const files = new Set(this.parts.filter(({ text }) => holds(text)).map(({ file }) => file));
    for (const file of files) for (const importer of this.importers.get(file) ?? []) files.add(importer);
    return files;
  }

  get files(): string[] {
    return [...this.done.keys()];
  }

  private text = (): string =>
    `${[this.imports.join('\n'), ...this.parts.map(({ text }) => text)].filter(Boolean).join('\n\n')}\n`;

  private claim(wanted: string, meaning: string, source: Source): string {
    for (let count = 1; ; count++) {
      const name = count > 1 ? wanted + count : wanted;
      if (this.names.has(name) || (count > 1 && source.text.includes(name))) continue;
      this.names.set(name, meaning);
      return name;
    }
  }

  private add(file: string, role: Role, hint?: string): Exports {
    if (this.done.has(file)) return this.done.get(file)!;
    const exports: Exports = new Map();
    this.done.set(file, exports);
    const source = readSplit(file);
    const joined = this.joinImports(source);
    const { edits: named, nameOf, repeated } = this.claimNames(source, joined.exportsOf, role === 'lazy');
    const edits = [
      ...repeated.map((path) => removing(source, path)),
      ...joined.edits(nameOf),
      ...named,
      ...relocate(source, this.to),
    ];
    const own = (): string =>
      this.claim(hint && !this.names.has(hint) ? hint : nameFor(file), `${file}#${WHOLE}`, source);
    const { after = '', ...exported } = this.readExports(source, role, exports, nameOf, own);
    edits.push(...exported.edits, ...(role === 'main' ? [] : headings(source)));

    const statements = source.program.get('body');
    const hoisted = statements.filter((each) => {
      const isJoined = each.isImportDeclaration() && joined.exportsOf(each.node.source.value);
      return (role !== 'main' || this.parts.length) && IMPORT_ONLY.test(textOf(source, each)) && !isJoined;
    });
    for (const path of hoisted.filter((each) => !repeated.includes(each))) {
      const [start, end] = [path.node.start!, path.node.end!];
      const within = edits.filter((edit) => edit.start >= start && edit.end <= end);
      this.imports.push(rewrite(source.text.slice(0, end), within).slice(start));
      edits.push(removing(source, path));
    }
    if (role !== 'main' || this.parts.length)
      for (const path of source.program.get('directives')) edits.push(removing(source, path));

    let text = rewrite(source.text, edits).trim() + after;
    if (role === 'lazy') {
      const name = own();
      const body = /^(?:\/\*.*\*\/\s*)?return ([^]*?);?$/.exec(text)?.[1]!.replace(/^\{[^]*/, '($&)');
      text = `const ${name} = () => ${body ?? `{${reindent(`\n${text}`, (margin) => `  ${margin}`)}\n}`};`;
      exports.set(WHOLE, `${name}()`);
    }
    this.parts.push({ file, text });
    return exports;
  }

  /** Adds the files that this one imports, and gives the edits that put their exports in place of the imports. */
  private joinImports(source: Source): {
    exportsOf(request: string): Exports | undefined;
    edits(nameOf: (name: string) => string): Edit[];
  } {
    const found = new Map<string, Exports>();
    const places = nodesIn(source.program).flatMap((path) => {
      const request = path.isImportDeclaration() ? path.node.source.value : requiredBy(path);
      const file = request?.startsWith('.') && localFile(source.path, request);
      if (!request || !file || !this.joins(file)) return [];
      const { id } = path.parent as Partial<types.VariableDeclarator>;
      const local = path.isImportDeclaration()
        ? path.node.specifiers.find(({ type }) => type === 'ImportDefaultSpecifier')?.local
        : id;
      const lazy = isConditional(path) || Boolean(path.getFunctionParent());
      memo(this.importers, file, () => new Set()).add(source.path);
      found.set(
        request,
        this.add(file, lazy ? 'lazy' : 'eager', !lazy && local?.type === 'Identifier' ? local.name : undefined),
      );
      return { path, exports: found.get(request)! };
    });
    const edits = (nameOf: (name: string) => string): Edit[] =>
      places.map(({ path, exports }) => {
        if (!path.isImportDeclaration()) return replacing(path, exports.get(WHOLE) ?? '{}');
        const aliases = path.get('specifiers').flatMap((each) => {
          const binding = bindingOf(each.get('local'))!;
          const { member } = importOf(binding)!;
          const all = `{ ${[...exports].map((pair) => pair.join(': ')).join(', ')} }`;
          const ofWhole =
            exports.size === 1 && exports.has(WHOLE) && binding.referenced
              ? `${exports.get(WHOLE)}.${member}`
              : undefined;
          const value = member === '*' ? all : (exports.get(member) ?? ofWhole);
          const name = nameOf(binding.identifier.name);
          return value && value !== name ? `const ${name} = ${value};` : [];
        });
        return aliases.length ? replacing(path, aliases.join('\n')) : removing(source, path);
      });
    return { exportsOf: (request) => found.get(request), edits };
  }

  /** Gives each top-level variable a name of its own. `repeated` are the imports that the new file has already. */
  private claimNames(
    source: Source,
    exportsOf: (request: string) => Exports | undefined,
    inFunction: boolean,
  ): { edits: Edit[]; repeated: NodePath[]; nameOf(name: string): string } {
    const meaningOf = (binding: Binding): string => {
      const { request, member } = importOf(binding) ?? {};
      if (!request) return `${source.path}#${binding.identifier.start}`;
      const joined = exportsOf(request)?.get(member!);
      if (joined && this.names.has(joined)) return this.names.get(joined)!;
      const onlyCalled = binding.referencePaths.every(({ key }) => key === 'callee');
      if (request === 'webpack-merge' && member === WHOLE && onlyCalled) return OUR_MERGE;
      return `${request.startsWith('.') ? localFile(source.path, request) : request.replace('node:', '')}#${member}`;
    };
    const isRepeat = (binding: Binding): boolean => this.names.get(binding.identifier.name) === meaningOf(binding);
    const bindings = Object.values(source.program.scope.bindings);
    const declaredBy = (statement: NodePath): Binding[] => bindings.filter(({ path }) => path.parentPath === statement);
    const repeated = source.program
      .get('body')
      .filter((each) => declaredBy(each).length && declaredBy(each).every(isRepeat));

    const renamed = new Map<string, string>();
    const edits = bindings.flatMap((binding) => {
      const { name } = binding.identifier;
      if (repeated.some((each) => each === binding.path.parentPath)) return [];
      // An import of a joined file under another name becomes a variable where it stands.
      const { request = '', member = '' } = (binding.kind === 'module' && importOf(binding)) || {};
      const isAlias = Boolean(exportsOf(request)) && exportsOf(request)!.get(member) !== name;
      const isLocal = inFunction && (isAlias || !IMPORT_ONLY.test(textOf(source, binding.path.getStatementParent()!)));
      if (isLocal && !this.names.has(name)) return [];
      const wanted = this.names.has(name) ? stemOf(source.path, name) + name[0]!.toUpperCase() + name.slice(1) : name;
      renamed.set(name, this.claim(wanted, meaningOf(binding), source));
      return renamed.get(name) === name ? [] : renaming(source, binding, renamed.get(name)!);
    });
    return { edits, repeated, nameOf: (name) => renamed.get(name) ?? name };
  }

  /** Fills in `exports`, and gives the edits that turn a file's exports into variables. */
  private readExports(
    source: Source,
    role: Role,
    exports: Exports,
    nameOf: (name: string) => string,
    ownName: () => string,
  ): { edits: Edit[]; after?: string } {
    const edits: Edit[] = [];
    const statements = source.program.get('body');
    const upTo = (statement: NodePath, value: NodePath, text: string): Edit => ({
      start: statement.node.start!,
      end: (value.node.extra?.parenStart as number | undefined) ?? value.node.start!,
      text,
    });
    for (const statement of role === 'main' ? [] : statements) {
      if (!statement.isExportNamedDeclaration()) continue;
      const declaration = statement.get('declaration') as NodePath;
      edits.push(declaration.node ? upTo(statement, declaration, '') : removing(source, statement));
      for (const name of declaration.node ? Object.keys(declaration.getOuterBindingIdentifiers()) : [])
        exports.set(name, nameOf(name));
      for (const { local, exported } of statement.node.specifiers as types.ExportSpecifier[])
        exports.set((exported as types.Identifier).name, nameOf(local.name));
    }

    const uses = nodesIn(source.program).filter(
      (path) =>
        path.matchesPattern('module.exports') ||
        (path.isIdentifier({ name: 'exports' }) && path.isReferencedIdentifier() && !bindingOf(path)),
    );
    const assigned = uses.length === 1 && uses[0]!.key === 'left' && uses[0]!.parentPath!.parentPath!;
    const statement = statements.find((each) => each.isExportDefaultDeclaration() || each === assigned);
    const start = { main: exporting(this.to.format), lazy: 'return' }[role as string];
    if (!statement && !uses.length) return { edits };
    const value = statement?.get(statement.isExportDefaultDeclaration() ? 'declaration' : 'expression.right') as
      NodePath | undefined;
    if (statement && value && (role !== 'lazy' || statement === statements.at(-1))) {
      const declared = value.isFunctionDeclaration() ? value.node.id?.name : undefined;
      const variable = bindingOf(value)?.constant ? textOf(source, value) : undefined;
      if (start) return { edits: [...edits, upTo(statement, value, `${start} `)] };
      exports.set(WHOLE, (declared ?? variable) ? nameOf((declared ?? variable)!) : ownName());
      if (variable) return { edits: [...edits, removing(source, statement)] };
      return { edits: [...edits, upTo(statement, value, declared ? '' : `const ${exports.get(WHOLE)} = `)] };
    }
    // It is exported in more than one step.
    const name = role === 'eager' ? ownName() : this.claim('config', source.path, source);
    exports.set(WHOLE, name);
    edits.push(...uses.map((path) => replacing(path, name)));
    if (statement && value && !uses.length) edits.push(upTo(statement, value, `${name} = `));
    const first = statements.find((each) => each === statement || uses.some((use) => each.isAncestor(use)))!;
    edits.unshift(inserting(first.node.start, `let ${name} = {};\n`));
    return { edits, after: start && `\n\n${start} ${name};` };
  }
}
