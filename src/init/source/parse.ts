// Reads a config as a syntax tree, and changes it as text, so that what stays is laid out as its author left it.

import { dirname, resolve } from 'node:path';
import { parseSync, traverse, type NodePath, type types } from '@babel/core';
import { applyEdits, isFile, type Edit } from '../../shared/util';

export type Binding = NonNullable<ReturnType<NodePath['scope']['getBinding']>>;

export interface Source {
  path: string;
  text: string;
  /** Whether it has `import` or `export`. */
  esm: boolean;
  program: NodePath<types.Program>;
}

const ENDINGS = ['', '.js', '.cjs', '.mjs', '.ts', '.json', '/index.js', '/index.ts'];
export const TYPESCRIPT = /\.[cm]?ts$/;

/** The file that a relative request names. */
export const localFile = (from: string, request: string): string | undefined =>
  [...ENDINGS.map((ending) => request + ending), request.replace(/js$/, 'ts')]
    .map((path) => resolve(dirname(from), path))
    .find(isFile);

/** The files that a script imports by a relative path, as far as its text spells them. */
export const localImports = (path: string, text: string): string[] =>
  (text.match(/(?<=\b(?:require\(|import\(|from|import)\s*['"`])\.[^'"`]*/g) ?? []).flatMap(
    (request) => localFile(path, request) ?? [],
  );

/** Puts an expression in the place of a package. `request` is the source of a pattern for its name, with the quotes. */
export const withImportReplaced = (text: string, request: string, code: string): string =>
  text
    .replace(new RegExp(String.raw`require\(\s*${request}\s*\)`, 'g'), () => code)
    .replace(new RegExp(String.raw`import (\w+) from ${request}`), (_, name: string) => `const ${name} = ${code}`);

export function parseSource(path: string, given: string): Source {
  const text = given.replace(/^\uFEFF/, '').replaceAll('\r\n', '\n');
  const ast = parseSync(text, {
    filename: path,
    babelrc: false,
    configFile: false,
    browserslistConfigFile: false,
    highlightCode: false,
    sourceType: 'unambiguous',
    parserOpts: { plugins: TYPESCRIPT.test(path) ? ['typescript'] : [], allowReturnOutsideFunction: true },
  })!;
  let program!: Source['program'];
  traverse(ast, { Program: (found) => void (program = found) });
  return { path, text, esm: ast.program.sourceType === 'module', program };
}

/** A node and all below it, outermost first. */
export function nodesIn(top: NodePath): NodePath[] {
  const all = [top];
  top.traverse({ enter: (path) => void all.push(path) });
  return all;
}

export const textOf = ({ text }: Source, { node }: NodePath): string => text.slice(node.start!, node.end!);
export const replacing = ({ node }: NodePath, text: string): Edit => ({ start: node.start!, end: node.end!, text });
export const inserting = (at: number | null | undefined, text: string): Edit => ({ start: at!, end: at!, text });

/** The indentation of the line on which a node starts. */
export const marginOf = ({ text }: Source, { node }: NodePath): string =>
  /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', node.start!) + 1))![0];

/** Changes the start of each line but the first. A line break within a template literal is part of its value. */
export const reindent = (text: string, change: (margin: string) => string): string =>
  text.replace(/`(?:[^`\\]|\\[^])*`|\n([ \t]*)(?=\S)/g, (match, margin?: string) =>
    margin === undefined ? match : `\n${change(margin)}`,
  );

/** A node's text, as if it began a line of its own. */
export const excerpt = (source: Source, path: NodePath): string =>
  reindent(textOf(source, path), (margin) => margin.replace(marginOf(source, path), ''));

/** The name of a member, whether it is defined or read. */
export function keyOf({ node }: NodePath): string | undefined {
  const { key, property, computed } = node as { key?: types.Node; property?: types.Node; computed?: boolean };
  const name = key ?? property;
  if (name?.type === 'StringLiteral') return name.value;
  return name?.type === 'Identifier' && !computed ? name.name : undefined;
}

/** `a` in `a.b.c`. */
export const rootOf = (path: NodePath): NodePath =>
  path.isMemberExpression() || path.isOptionalMemberExpression() || path.isTSNonNullExpression()
    ? rootOf(path.get(path.isTSNonNullExpression() ? 'expression' : 'object') as NodePath)
    : path;

export const bindingOf = (path: NodePath): Binding | undefined =>
  path.isIdentifier() ? path.scope.getBinding(path.node.name) : undefined;

/** Whether a node may be run other than exactly once, when its function is. */
export const isConditional = (path: NodePath): boolean =>
  Boolean(
    path.findParent(
      (each) =>
        each.isConditional() ||
        each.isLogicalExpression() ||
        each.isLoop() ||
        each.isSwitchCase() ||
        (each.isFunction() && each.listKey === 'arguments'),
    ),
  );

/** Takes out a statement or an item of a list, with its comma, its comments and the lines that this leaves empty. */
export function removing({ text }: Source, path: NodePath): Edit {
  const { node } = path;
  if (!path.inList) return replacing(path, '{}');
  const lineStart = (at: number): number => text.lastIndexOf('\n', at - 1) + 1;
  const startsLine = (at: number): boolean => !text.slice(lineStart(at), at).trim();
  const opening = node.extra?.parenStart as number | undefined;
  // What heads the file is about all of it.
  const heads = path.key === 0 && path.parent.type === 'Program';
  const comment = heads ? undefined : node.leadingComments?.find((each) => startsLine(each.start!));
  const start = comment?.start ?? opening ?? node.start!;
  const closing = opening === undefined ? '' : String.raw`\s*\)`;
  const tail = new RegExp(String.raw`^${closing}(?:\s*,)?[ \t]*(?://.*)?`).exec(text.slice(node.end!))![0];
  const end = node.end! + tail.length;
  return startsLine(start) && (text[end] ?? '\n') === '\n'
    ? { start: lineStart(start), end: end + 1, text: '' }
    : { start, end, text: '' };
}

/** Applies edits, leaving out those that lie within another. */
export function rewrite(text: string, edits: Edit[]): string {
  const isInsertion = ({ start, end }: Edit): number => Number(start === end);
  const order = (a: Edit, b: Edit): number => a.start - b.start || isInsertion(b) - isInsertion(a) || b.end - a.end;
  let reached = 0;
  const apart = edits.toSorted(order).flatMap((edit) => {
    if (edit.start < reached && edit.end <= reached) return [];
    const start = Math.max(edit.start, reached);
    reached = edit.end;
    return { ...edit, start };
  });
  return applyEdits(text, apart);
}
