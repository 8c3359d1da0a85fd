import { readFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import type { NodePath } from '@babel/core';
import { isPlainObject } from '../../shared/schema';
import { isInside, relativePath } from '../../shared/util';
import { Account, type Site } from '../plan';
import { Code, quote, type Tree } from '../write/print';
import type { Notes } from '../source/notes';
import { bindingOf, excerpt, localImports, nodesIn, type Binding } from '../source/parse';
import { changedBy } from '../source/sweep';

/** What may differ from one build to the next, other than by the mode. */
const VARIES =
  /\bprocess\.env\b(?!\.(?:NODE_ENV|WEBPACK_SERVE)\b)|(?<![.\w])env\d*\??\.(?!NODE_ENV|prod|dev|mode\b|WEBPACK_)\w|\bargv\??\.(?!mode\b)\w|\bDate\b|Math\.random|child_process|package\.json|dotenv/;
const PATH_FUNCTION = /^(?:(?:path\.)?(?:resolve|join|dirname)|(?:url\.)?fileURLToPath|process\.cwd|URL)$/;

/** The variables from outside that an expression reads. */
const variablesIn = (top: NodePath): Binding[] =>
  nodesIn(top)
    .flatMap((path) => (path.isReferencedIdentifier() ? (bindingOf(path) ?? []) : []))
    .filter(({ path }) => !top.isAncestor(path));

/** Whether an expression spells out its value, but for where the project lies. */
export function isSpelledOut(path: NodePath): boolean {
  const all = (...keys: string[]): boolean => keys.flatMap((key) => path.get(key)).every(isSpelledOut);
  if (path.isTemplateLiteral()) return all('expressions');
  if (path.isLiteral() || path.isMetaProperty()) return true;
  if (path.isArrayExpression()) return all('elements');
  if (path.isObjectExpression()) return all('properties');
  if (path.isObjectProperty()) return !path.node.computed && all('value');
  if (path.isBinaryExpression()) return all('left', 'right');
  if (path.isMemberExpression()) return !path.node.computed && all('object');
  if (path.isCallExpression() || path.isNewExpression())
    return PATH_FUNCTION.test(String(path.get('callee'))) && all('arguments');
  const binding = bindingOf(path);
  if (!binding) return path.isIdentifier({ name: '__dirname' });
  const isChanged = binding.referencePaths.some((use) => changedBy(use.getStatementParent()!) === binding);
  const init = binding.constant && !isChanged && binding.path.isVariableDeclarator() && binding.path.node.init;
  return Boolean(init && isSpelledOut(binding.path.get('init') as NodePath));
}

/** Takes values from an old config into options: as they are where that says all, and else as the code that made them. */
export class Carrier {
  readonly account = new Account();
  /** The labels of the values that could not be taken. */
  private readonly stuck: string[] = [];
  /** Where in the text each piece of code was taken from. */
  readonly lifted: number[] = [];

  constructor(
    readonly site: Site,
    readonly notes: Notes,
    /** Where the options will stand. */
    private readonly place: NodePath,
  ) {}

  /** What `read` gives, unless some value that it asked for could not be taken. */
  attempt<T>(read: () => T): T | undefined {
    const before = this.stuck.length;
    const result = read();
    return this.stuck.splice(before).length ? undefined : result;
  }

  /** The expression that gave a member its value. */
  sourceOf = (owner: unknown, key: string): NodePath | undefined => this.notes.settersOf(owner, key).at(-1)?.value;

  /** An expression's text, if it means the same where the options will stand. */
  lift(path: NodePath | undefined, seen = new Set<Binding>()): Code | undefined {
    if (!path) return undefined;
    const isThere = (binding: Binding): boolean => {
      if (seen.has(binding)) return true;
      const inScope = this.place.scope.getBinding(binding.identifier.name) === binding;
      const isLater =
        binding.scope === this.place.scope &&
        binding.path.node.end! > this.place.node.start! &&
        !binding.path.isFunction();
      return inScope && !isLater && (binding.kind === 'param' || Boolean(this.lift(binding.path, seen.add(binding))));
    };
    if (!variablesIn(path).every(isThere)) return undefined;
    this.lifted.push(path.node.start!);
    const text = excerpt(this.notes.source, path);
    return new Code(
      path.isObjectMethod() ? `${path.node.async ? 'async ' : ''}function ${text.slice(text.indexOf('('))}` : text,
    );
  }

  /** Whether an expression may give another value on another day or machine. */
  varies(path: NodePath, seen = new Set<unknown>()): boolean {
    const inFile = (file: string, text: string): boolean =>
      VARIES.test(text) ||
      localImports(file, text).some(
        (each) => !seen.has(each) && seen.add(each) && inFile(each, readFileSync(each, 'utf8')),
      );
    const text = String(path.parentPath?.isImportDeclaration() ? path.parentPath : path);
    const declarations = variablesIn(path).filter((each) => !seen.has(each) && seen.add(each));
    return inFile(this.notes.source.path, text) || declarations.some((each) => this.varies(each.path, seen));
  }

  /** Whether a member's value is all that there is to it. */
  isFixed(owner: unknown, key: string): boolean {
    const source = this.sourceOf(owner, key);
    return source ? isSpelledOut(source) : (owner as Tree)[key] === undefined;
  }

  /** The code of a member that is computed. */
  computed(owner: unknown, key: string): Code | undefined {
    const source = this.sourceOf(owner, key);
    if (!source || isSpelledOut(source)) return undefined;
    // The members of an object speak for themselves.
    const isPlain =
      source.isObjectExpression() &&
      source.get('properties').every((each) => each.isObjectMember() && !each.node.computed);
    const code = isPlain ? undefined : this.lift(source);
    if (!code && !isPlain && this.varies(source)) this.stuck.push(key);
    return code;
  }

  /** A member. `path` writes an absolute path, given its way from the root. */
  member(owner: unknown, key: string, label = key, path?: (way: string) => unknown): unknown {
    const value = (owner as Tree | undefined)?.[key];
    return this.computed(owner, key) ?? this.copy(value, label, path);
  }

  /** A member that is a path, for an option, which takes it from the root. */
  path = (owner: unknown, key: string): unknown => this.member(owner, key, key, (way) => way || '.');

  private copy(value: unknown, label: string, path?: (way: string) => unknown): unknown {
    const { root } = this.site;
    if (typeof value === 'string') {
      // Other text that starts with a slash is a URL.
      const near = isAbsolute(value) && isInside(join(root, '../..'), value);
      const way = relativePath(root, value);
      if (!near) return value;
      return path ? path(way) : new Code(`path.resolve(${quote(way || '.')})`, [['path', 'node:path']]);
    }
    if (Object(value) !== value || value instanceof RegExp) return value;
    if (Array.isArray(value))
      return value.map((item) => this.copy(item, label, path)).filter((item) => item !== undefined);
    if (isPlainObject(value))
      return Object.fromEntries(
        Object.keys(value).map((key) => [key, this.member(value, key, `${label}.${key}`, path)]),
      );
    const code = this.notes
      .outcomesWith(value)
      .map((each) => this.lift(each))
      .find(Boolean);
    if (!code) this.stuck.push(label);
    return code;
  }
}
