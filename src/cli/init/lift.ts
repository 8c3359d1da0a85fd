import { dirname, resolve } from 'node:path';
import type { NodePath, types } from '@babel/core';
import { applyEdits, relativePath, type Edit } from '../../shared/util';
import type { Evaluated } from './evaluate';
import { originsOf, type ConfigFile, type Origin } from './origins';
import { isEsModule, type Format } from './plan';
import { importOf, print, quote, type Code, type Declaration } from './print';

/** The new file, which lies at the project's root. */
export interface Destination {
  readonly root: string;
  readonly format: Format;
  readonly run: Evaluated;
  of(origin: Origin): Code | undefined;
  claim(wanted: string, text: string): string;
  request(from: ConfigFile, request: string): string;
}

type Binding = NonNullable<ReturnType<NodePath['scope']['getBinding']>>;

/** Thrown where text cannot stand by itself in the new file. */
export class Stuck extends Error {}

const MUTATORS = ['push', 'unshift', 'splice', 'set', 'add'];

/** Whether a use of a variable changes its value: `a.b = 1`, `a.push(1)`, `Object.assign(a, b)`. */
function mutates(reference: NodePath): boolean {
  let top = reference;
  while (top.key === 'object') top = top.parentPath!;
  const { parent, node } = top;
  if (parent.type === 'AssignmentExpression') return top.key === 'left';
  if (parent.type !== 'CallExpression') return false;
  if (top.key === 0) return top.parentPath!.get('callee').toString() === 'Object.assign';
  return (
    top.key === 'callee' &&
    node.type === 'MemberExpression' &&
    MUTATORS.includes((node.property as types.Identifier).name)
  );
}

/** The lifting of one expression. */
export class Lift {
  readonly needs: Declaration[] = [];
  readsFlags = false;
  private readonly names = new Map<Binding, string>();
  private readonly statements = new Set<NodePath>();

  constructor(
    private readonly source: Destination,
    private readonly origin: Origin,
  ) {}

  /** The text of a node, with its variables and paths as they must be in the new file. */
  render(top: NodePath): string {
    const { text } = this.origin.file;
    const [from, to] = [top.node.start!, top.node.end!];
    const edits: Edit[] = [];
    const visit = (path: NodePath): void => {
      const replacement = this.replace(path, top);
      if (replacement === undefined) return;
      const { node, parent } = path;
      const shorthand = parent.type === 'ObjectProperty' && parent.shorthand && path !== top;
      if (shorthand && path.key === 'key') return;
      edits.push({
        start: node.start! - from,
        end: node.end! - from,
        text: (shorthand ? `${path.toString()}: ` : '') + replacement,
      });
      replaced.push(path);
    };
    const replaced: NodePath[] = [];
    visit(top);
    top.traverse({ enter: (path) => void (replaced.at(-1)?.isAncestor(path) || visit(path)) });
    const margin = /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', from) + 1))![0];
    return applyEdits(text.slice(from, to), edits).replace(/`(?:[^`\\]|\\[^])*`|\r?\n[ \t]*/g, (match) =>
      match.startsWith('`') ? match : match.replace('\r', '').replace(`\n${margin}`, '\n'),
    );
  }

  private replace(path: NodePath, top: NodePath): string | undefined {
    const { file } = this.origin;
    const { root, format } = this.source;
    const folder = relativePath(root, dirname(file.path));
    const here = isEsModule(format) ? 'import.meta.dirname' : '__dirname';
    const { node, parent } = path;
    if (node.type === 'StringLiteral' && /^\.\.?\//.test(node.value) && parent.type === 'CallExpression') {
      const loads = /^(?:require(?:\.resolve)?|import)$/.test(path.parentPath!.get('callee').toString());
      return loads ? quote(this.source.request(file, node.value)) : undefined;
    }
    if (node.type === 'CallExpression' && folder && /\b(?:resolve|join)$/.test(path.get('callee').toString())) {
      const [first, ...rest] = node.arguments;
      if (
        first?.type === 'Identifier' &&
        first.name === '__dirname' &&
        rest.every((each) => each.type === 'StringLiteral')
      ) {
        const target = relativePath(root, resolve(`${dirname(file.path)}/${rest.map(({ value }) => value).join('/')}`));
        return `${this.render(path.get('callee') as NodePath)}(${here}, ${quote(target || '.')})`;
      }
    }
    if (node.type === 'MemberExpression' && node.object.type === 'MetaProperty' && folder) {
      const { name } = node.property as types.Identifier;
      if (name === 'url') return `new URL(${quote(relativePath(root, file.path))}, import.meta.url).href`;
      return `(import.meta.dirname + ${quote(`/${name === 'dirname' ? folder : relativePath(root, file.path)}`)})`;
    }
    if (node.type !== 'Identifier' || !(path.isReferencedIdentifier() || (path as NodePath).isBindingIdentifier()))
      return undefined;

    const binding = (path as NodePath).scope.getBinding(node.name);
    if (binding) {
      const inner = binding.scope.path === top ? binding.path !== top : top.isAncestor(binding.scope.path);
      const name = inner ? node.name : this.nameOf(binding);
      return name === node.name ? undefined : name;
    }
    if (node.name === '__dirname') return folder ? `(${here} + ${quote(`/${folder}`)})` : here;
    if (node.name === 'require' && isEsModule(format))
      this.needs.push(importOf(format, '{ createRequire }', 'node:module'), {
        text: 'const require = createRequire(import.meta.url);',
        isImport: false,
      });
    return undefined;
  }

  private nameOf(binding: Binding): string {
    const known = this.names.get(binding);
    if (known) return known;
    const { name } = binding.identifier;
    const { path } = binding;
    const inLoop = path.parentPath?.parentPath?.isFor() || path.isCatchClause();
    if (binding.kind === 'param' || inLoop) return this.valueOf(binding);

    const declared = Object.keys(path.getOuterBindingIdentifiers()).map((each) => binding.scope.getBinding(each)!);
    for (const each of declared) this.names.set(each, each.identifier.name);
    const wanted = this.declare(path).text;
    for (const each of declared) this.names.set(each, this.source.claim(each.identifier.name, wanted));
    this.needs.push(this.declare(path));

    // What changes it later is part of its value.
    for (const change of [...binding.constantViolations, ...binding.referencePaths.filter(mutates)].sort(
      (a, b) => a.node.start! - b.node.start!,
    )) {
      const statement = change.find((each) => each.isStatement() && each.parent === path.getStatementParent()!.parent);
      if (!statement || statement.isAncestor(this.origin.path)) throw new Stuck(name);
      if (this.statements.has(statement) || statement.isDeclaration()) continue;
      this.statements.add(statement);
      const text = this.render(statement);
      this.needs.push({ text, isImport: false });
    }
    return this.names.get(binding)!;
  }

  private declare(path: NodePath): Declaration {
    const { parent, node } = path;
    if (parent.type === 'ImportDeclaration') {
      const { value } = parent.source;
      const local = this.names.get(path.scope.getBinding((node as types.ImportSpecifier).local.name)!)!;
      const imported = node.type === 'ImportSpecifier' ? (node.imported as types.Identifier).name : '';
      const named = imported === local ? `{ ${local} }` : `{ ${imported} as ${local} }`;
      const whole = node.type === 'ImportNamespaceSpecifier' ? `* as ${local}` : local;
      const from = value.startsWith('.') ? this.source.request(this.origin.file, value) : value;
      // Node cannot tell a type's import from a value's without the keyword.
      const isType = [parent, node as types.ImportSpecifier].some(({ importKind }) => importKind === 'type');
      const declaration = importOf('esm', `${isType ? 'type ' : ''}${imported ? named : whole}`, from);
      return from.endsWith('.json')
        ? { ...declaration, text: declaration.text.replace(/;$/, " with { type: 'json' };") }
        : declaration;
    }
    const text = this.render(path);
    if (parent.type !== 'VariableDeclaration') return { text, isImport: false };
    return {
      text: `${parent.kind} ${text};`,
      isImport: /^[^=]+=\s*require\([^()]*\)[\w.]*$/.test(text) && !isEsModule(this.source.format),
    };
  }

  /** A parameter cannot be declared anew, so its value stands in its place. */
  private valueOf({ identifier: { name }, path, scope }: Binding): string {
    const { flags, exported } = this.source.run;
    const ofConfig =
      originsOf(exported).some((origin) => origin.path === scope.path) ||
      scope.path.parent.type === 'ExportDefaultDeclaration';
    const pattern = path.isAssignmentPattern() ? path.node.left : path.node;
    if (ofConfig && pattern.type === 'ObjectPattern') {
      const member = pattern.properties.find(
        (each): each is types.ObjectProperty =>
          each.type === 'ObjectProperty' &&
          ((each.value.type === 'AssignmentPattern' ? each.value.left : each.value) as types.Identifier).name === name,
      );
      if (!member) throw new Stuck(name);
      this.readsFlags = true;
      const read = `${path.key === 0 ? 'env' : 'argv'}.${(member.key as types.Identifier).name}`;
      if (member.value.type !== 'AssignmentPattern') return read;
      return `(${read} ?? ${this.origin.file.text.slice(member.value.right.start!, member.value.right.end!)})`;
    }
    const value = this.origin.read(name);
    const flag = ['env', 'argv'][flags.indexOf(value as object)];
    this.readsFlags ||= Boolean(flag);
    if (flag) return flag;
    if (Object(value) !== value) return typeof value === 'string' ? print(value) : `(${print(value)})`;
    const code = originsOf(value)
      .map((origin) => origin.path !== this.origin.path && this.source.of(origin))
      .find(Boolean);
    if (!code) throw new Stuck(name);
    this.needs.push(...code.needs);
    this.readsFlags ||= code.readsFlags;
    return `(${code.text})`;
  }
}
