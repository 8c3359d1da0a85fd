// What must change in a config's text when it goes to another folder, or to another module system.

import { dirname, resolve } from 'node:path';
import type { NodePath, types } from '@babel/core';
import { relativePath, type Edit } from '../../shared/util';
import { isEsModule, type Format } from '../plan';
import { quote } from '../write/print';
import {
  bindingOf,
  inserting,
  keyOf,
  localFile,
  nodesIn,
  parseSource,
  replacing,
  rewrite,
  textOf,
  type Source,
} from './parse';

export interface Destination {
  path: string;
  format: Format;
}

const LOADS = /^(?:require(?:\.resolve)?|import)$/;

/** A relative request, as the new file must spell it. */
function requestFrom(to: Destination, { path }: Source, request: string, isImport = false): string {
  const file = localFile(path, request);
  // Node's ES modules add no extension.
  const inFull = file && isImport && isEsModule(to.format);
  const way = relativePath(dirname(to.path), inFull ? file : resolve(dirname(path), request));
  return way.startsWith('..') ? way : `./${way}`;
}

/** Node runs TypeScript by blanking the types, so it must be told which imports are types. */
function markTypes(declaration: NodePath<types.ImportDeclaration>): Edit[] {
  const isValue = (use: NodePath): boolean =>
    !use.findParent((each) => each.isTSType() || each.isTSInterfaceDeclaration());
  const types = declaration.get('specifiers').filter((each) => {
    const plain = each.isImportSpecifier() && each.node.importKind !== 'type' && declaration.node.importKind !== 'type';
    return plain && !bindingOf(each.get('local'))?.referencePaths.some(isValue);
  });
  return types.map(({ node }) => inserting(node.start, 'type '));
}

export function relocate(source: Source, to: Destination): Edit[] {
  const [from, folder] = [dirname(source.path), dirname(to.path)];
  const way = relativePath(folder, from);
  const here = isEsModule(to.format) ? 'import.meta.dirname' : '__dirname';
  const below = (path: string): string => (path ? `(${here} + ${quote(`/${path}`)})` : here);

  /** `path.join(__dirname, '../src')` says its way from the new folder. */
  function folderOf(path: NodePath): Edit {
    const callee = path.key === 0 && path.parentPath!.isCallExpression() && path.parentPath.get('callee');
    if (!way || !callee || !/\b(?:resolve|join)$/.test(textOf(source, callee))) return replacing(path, below(way));
    const rest = (path.container as types.Node[]).slice(1);
    const count = rest.findIndex((each) => each.type !== 'StringLiteral');
    const parts = (count < 0 ? rest : rest.slice(0, count)) as types.StringLiteral[];
    const target = relativePath(folder, resolve([from, ...parts.map(({ value }) => value)].join('/')));
    return {
      start: path.node.start!,
      end: (parts.at(-1) ?? path.node).end!,
      text: target ? `${here}, ${quote(target)}` : here,
    };
  }

  return nodesIn(source.program).flatMap((path): Edit | Edit[] => {
    const { node, parent } = path;
    if (path.isImportDeclaration()) return to.format === 'mts' ? markTypes(path) : [];
    if (node.type === 'StringLiteral' && path.key === 'source' && node.value.startsWith('.')) {
      const request = requestFrom(to, source, node.value, true);
      const plainJson = request.endsWith('.json') && !(parent as types.ImportDeclaration).attributes?.length;
      const attribute = plainJson && isEsModule(to.format) ? " with { type: 'json' }" : '';
      return request === node.value && !attribute ? [] : replacing(path, quote(request) + attribute);
    }
    if (path.key === 0 && parent.type === 'CallExpression' && /^['"`]\./.test(textOf(source, path))) {
      if (!LOADS.test(textOf(source, path.parentPath!.get('callee') as NodePath))) return [];
      if (node.type !== 'StringLiteral') return way ? inserting(node.start! + 1, `./${way}/`) : [];
      const request = requestFrom(to, source, node.value);
      return request === node.value ? [] : replacing(path, quote(request));
    }
    if (node.type === 'MemberExpression' && node.object.type === 'MetaProperty' && way) {
      const file = relativePath(folder, source.path);
      if (keyOf(path) === 'url') return replacing(path, `new URL(${quote(file)}, import.meta.url).href`);
      return keyOf(path) === 'dirname' ? folderOf(path) : replacing(path, below(file));
    }
    if (!path.isReferencedIdentifier() || bindingOf(path)) return [];
    const { name } = node as types.Identifier;
    if (name === '__filename' && isEsModule(to.format)) return replacing(path, 'import.meta.filename');
    return name === '__dirname' && (way || name !== here) ? folderOf(path) : [];
  });
}

/** A config that imports a file which is set aside follows it there. */
export function withMovedRequests({ path, text, program }: Source, moved: (file: string) => string): Source {
  const edits = nodesIn(program).flatMap((each) => {
    const loads =
      each.key === 'source' ||
      (each.key === 0 && each.parent.type === 'CallExpression' && LOADS.test(String(each.parentPath!.get('callee'))));
    const file = each.isStringLiteral() && each.node.value.startsWith('.') && loads && localFile(path, each.node.value);
    return file && moved(file) !== file ? replacing(each, quote(`./${relativePath(dirname(path), moved(file))}`)) : [];
  });
  return parseSource(path, rewrite(text, edits));
}
