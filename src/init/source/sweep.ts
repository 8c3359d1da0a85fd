// Tidies a config that parts were taken out of: what is now empty goes, and so does what nothing uses any more.

import type { NodePath, types } from '@babel/core';
import type { Edit } from '../../shared/util';
import {
  bindingOf,
  keyOf,
  nodesIn,
  parseSource,
  removing,
  replacing,
  rewrite,
  rootOf,
  textOf,
  type Binding,
  type Source,
} from './parse';

const CONTAINERS = /^(?:rules|oneOf|plugins|minimizer|module|output|resolve|optimization|devServer)$/;
const MUTATORS = ['push', 'unshift', 'splice'];
const NOT_CONFIGS = /^(?:env|argv|args|options|process|module|preset)$/;

/** Whether the config's own code looks at a key of this name, in something that may be a config. */
export function isRead({ program }: Source, key: string): boolean {
  return nodesIn(program).some((path) => {
    if (keyOf(path) !== key) return false;
    if (path.parent.type === 'ObjectPattern')
      return path.parentPath!.listKey !== 'params' && !path.parentPath!.parentPath!.isAssignmentPattern();
    if (path.isObjectMember() || path.key === 'left') return false;
    const root = rootOf(path);
    const declaration = bindingOf(root)?.path;
    const imported = declaration && /^import|=\s*require\(/.test(String(declaration.parentPath));
    // What a callback in the config is given is no config.
    const isGiven =
      declaration?.listKey === 'params' && declaration.parentPath!.findParent((each) => each.isObjectExpression());
    return !imported && !isGiven && !NOT_CONFIGS.test(String(root));
  });
}

/** The variable that a statement does nothing but change: `a = 1`, `a.b = 1`, `a.push(1)`. */
export function changedBy(statement: NodePath): Binding | undefined {
  const change = statement.isExpressionStatement() && statement.get('expression');
  if (!change) return undefined;
  if (change.isAssignmentExpression()) return bindingOf(rootOf(change.get('left')));
  const callee = change.isCallExpression() && change.get('callee');
  return callee && MUTATORS.includes(keyOf(callee)!) ? bindingOf(rootOf(callee)) : undefined;
}

function isEmpty(path: NodePath): boolean {
  if (path.isObjectExpression()) return !path.node.properties.length;
  if (path.isArrayExpression()) return path.get('elements').every((each) => each.isStringLiteral({ value: '...' }));
  if (path.isBlockStatement()) return !path.node.body.length;
  if (path.isConditionalExpression()) return [path.get('consequent'), path.get('alternate')].every(isEmpty);
  if (path.isLogicalExpression({ operator: '&&' })) return isEmpty(path.get('right'));
  if (path.isCallExpression()) {
    const callee = path.get('callee');
    return keyOf(callee) === 'filter' && isEmpty(callee.get('object') as NodePath);
  }
  const binding = bindingOf(path);
  const alone = binding?.constant && binding.referencePaths.every(({ key }) => key !== 'object' && key !== 0);
  const init =
    alone &&
    binding.path.isVariableDeclarator() &&
    binding.path.node.id.type === 'Identifier' &&
    binding.path.node.init;
  return Boolean(init && isEmpty(binding.path.get('init') as NodePath));
}

/** Rewrites of one node that say the same in less. */
function simplify(source: Source, path: NodePath): Edit | undefined {
  const text = (part: NodePath): string => textOf(source, part);
  const { node } = path;
  const comma = node.extra?.trailingComma as number | undefined;
  if (comma && /^, *[\])}]/.test(source.text.slice(comma)))
    return {
      start: comma,
      end: node.end! - (node.type === 'ObjectExpression' && source.text[comma + 1] === ' ' ? 2 : 1),
      text: '',
    };
  // A use of `const a = b`.
  const alias = path.isReferencedIdentifier() && !(path.parent as types.ObjectProperty).shorthand && bindingOf(path);
  const given =
    alias &&
    alias.constant &&
    alias.path.isVariableDeclarator() &&
    alias.path.node.id.type === 'Identifier' &&
    (alias.path.get('init') as NodePath);
  const original = given && bindingOf(given);
  if (original && original.constant && path.scope.getBinding(original.identifier.name) === original)
    return replacing(path, original.identifier.name);
  if (path.isSpreadElement()) return isEmpty(path.get('argument')) ? removing(source, path) : undefined;
  if (path.isObjectProperty()) {
    const goes = path.parent.type === 'ObjectExpression' && CONTAINERS.test(keyOf(path)!) && isEmpty(path.get('value'));
    return goes && !isRead(source, keyOf(path)!) ? removing(source, path) : undefined;
  }
  if (path.isIfStatement()) {
    const [then, otherwise] = [path.get('consequent'), path.get('alternate') as NodePath];
    if (!otherwise.node) return isEmpty(then) ? removing(source, path) : undefined;
    return isEmpty(otherwise) ? { start: then.node.end!, end: node.end!, text: '' } : undefined;
  }
  if (path.isExpressionStatement()) {
    const change = path.get('expression');
    const addsNothing =
      change.isCallExpression() && MUTATORS.includes(keyOf(change.get('callee'))!) && !change.node.arguments.length;
    const key = change.isAssignmentExpression() ? keyOf(change.get('left'))! : '';
    const setsNothing = CONTAINERS.test(key) && isEmpty(change.get('right') as NodePath) && !isRead(source, key);
    return addsNothing || setsNothing ? removing(source, path) : undefined;
  }
  if (path.isConditionalExpression())
    return text(path.get('consequent')) === text(path.get('alternate'))
      ? replacing(path, text(path.get('consequent')))
      : undefined;
  if (!path.isCallExpression()) return undefined;
  const [callee, args] = [path.get('callee'), path.get('arguments')];
  if (keyOf(callee) === 'concat' && args.every(isEmpty)) return replacing(path, text(callee.get('object') as NodePath));
  if (callee.isIdentifier({ name: 'merge' })) {
    const rest = args.filter((each) => !isEmpty(each));
    const single = rest.length === 1 && !rest[0]!.isSpreadElement() && !rest[0]!.isArrayExpression();
    if (!rest.length || (single && args.length > 1)) return replacing(path, rest[0] ? text(rest[0]) : '{}');
    return rest.length < args.length ? removing(source, args.find(isEmpty)!) : undefined;
  }
  // A call of `() => name`.
  const init = (bindingOf(callee)?.path.node as types.VariableDeclarator | undefined)?.init;
  const isAlias = init?.type === 'ArrowFunctionExpression' && !init.params.length && init.body.type === 'Identifier';
  return isAlias && !args.length ? replacing(path, (init.body as types.Identifier).name) : undefined;
}

/** The variables that a statement declares, if it does nothing else that matters. */
function declaredBy(source: Source, statement: NodePath, wasUsed: Set<string>): Binding[] {
  const declares =
    statement.isVariableDeclaration() || statement.isFunctionDeclaration() || statement.isImportDeclaration();
  if (!declares || statement.listKey !== 'body' || /dotenv(?!-webpack)/.test(textOf(source, statement))) return [];
  const names = Object.keys(statement.getOuterBindingIdentifiers());
  const onlyImports = /^import|^[^=]+=\s*require\([^()]*\)[\w.]*;?$/.test(textOf(source, statement));
  // What nothing ever used may be there for its effect. A type's uses are not tracked.
  const isType = (name: string): boolean =>
    new RegExp(`(?::|\\bas|satisfies|extends|[<&|])\\s*${name.replace('$', '\\$')}\\b`).test(source.text);
  const known = names.every((name) => (wasUsed.has(name) || onlyImports) && !(/ts$/.test(source.path) && isType(name)));
  return known ? names.flatMap((name) => statement.parentPath!.scope.getBinding(name) ?? []) : [];
}

/** The statements that only declare or change variables which nothing else needs. */
function deadStatements(source: Source, wasUsed: Set<string>): NodePath[] {
  const owners = new Map<NodePath, Binding[]>();
  const all = nodesIn(source.program);
  for (const statement of all) {
    const declared = declaredBy(source, statement, wasUsed);
    const changed = changedBy(statement);
    // A variable that was given another's value changes that one too.
    const init = (changed?.path.node as types.VariableDeclarator | undefined)?.init;
    const isOwn =
      changed?.path.isVariableDeclarator() && (!init || /^(?:Array|Object)Expression$|Literal$/.test(init.type));
    if (declared.length || isOwn) owners.set(statement, isOwn ? [changed!] : declared);
  }
  const uses = all.filter((path) => path.isReferencedIdentifier() || (path as NodePath).key === 'left');
  const live = new Set<Binding | undefined>();
  const isDead = (statement: NodePath): boolean => owners.get(statement)?.every((each) => !live.has(each)) ?? false;
  for (let size = -1; size < live.size;) {
    size = live.size;
    for (const use of uses) if (!use.findParent(isDead)) live.add(bindingOf(use));
  }
  return [...owners.keys()].filter(isDead);
}

/** `before` is the config as it was, which tells an unused variable from one that has lost its uses. */
export function sweep(before: Source, edited: string): Source {
  const wasUsed = new Set(
    nodesIn(before.program).flatMap((path) => (path.isReferencedIdentifier() ? String(path) : [])),
  );
  for (let source = parseSource(before.path, edited); ;) {
    const now = source;
    const simpler = nodesIn(now.program).flatMap((path) => simplify(now, path) ?? []);
    const edits = simpler.length ? simpler : deadStatements(now, wasUsed).map((path) => removing(now, path));
    const tidy = /`(?:[^`\\]|\\[^])*`|(?<=[{[]\n)\n+|\n+(?=\n[ \t]*[\]}]|\n\n)/g;
    if (!edits.length)
      return parseSource(
        now.path,
        now.text.replace(tidy, (match) => (match.startsWith('`') ? match : '')),
      );
    source = parseSource(now.path, rewrite(now.text, edits));
  }
}
