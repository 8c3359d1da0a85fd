// To take a rule or a setting out of a config, one must know where its text is. So the config is run with calls added
// that note which expression put each value into a list, and which member or assignment set each key.

import type { NodePath } from '@babel/core';
import { memo, type Edit } from '../../shared/util';
import { inserting, keyOf, rewrite, textOf, type Source } from './parse';

/** A place that sets a key. */
export interface Setter {
  key: string;
  /** The member or the assignment. */
  whole: NodePath;
  value: NodePath;
}

const LIST_METHODS = ['push', 'unshift', 'concat'];
const PLAIN_TARGET = /^[\w$]+(?:\.[\w$]+|\[[\w$'"-]+\])*$/;

export const isObject = (value: unknown): value is object => Object(value) === value;

/** What an item of a list may come to: `a` and `b` in `x ? a : y && b`. */
export function outcomesOf(item: NodePath): NodePath[] {
  if (item.isConditionalExpression()) return [item.get('consequent'), item.get('alternate')].flatMap(outcomesOf);
  if (item.isLogicalExpression({ operator: '&&' })) return outcomesOf(item.get('right'));
  const isNothing = item.isNullLiteral() || item.isBooleanLiteral() || item.isIdentifier({ name: 'undefined' });
  return isNothing ? [] : [item];
}

const isListItem = (path: NodePath): boolean =>
  path.isExpression() &&
  (path.parent.type === 'ArrayExpression' ||
    (path.listKey === 'arguments' && LIST_METHODS.includes(keyOf(path.parentPath.get('callee') as NodePath)!)));

/** What instrumented code calls, as `__note`. */
export class Notes {
  private readonly places: NodePath[] = [];
  /** A setter leaves a symbol on its object, which follows the value through a spread or a merge. */
  private readonly setters = new Map<symbol, Setter>();
  private readonly listed = new WeakMap<object, Set<NodePath>>();
  /** The item of a list that each outcome belongs to. */
  readonly items = new Map<NodePath, NodePath>();
  /** What each watched expression gave, since this was last emptied. */
  readonly seen = new Map<NodePath, unknown>();

  constructor(
    readonly source: Source,
    private readonly watched: NodePath[],
  ) {}

  /** The places that set a key, of which the last won. */
  settersOf(owner: unknown, key?: string): Setter[] {
    const all = (isObject(owner) ? Object.getOwnPropertySymbols(owner) : []).flatMap(
      (symbol) => this.setters.get(symbol) ?? [],
    );
    return all.filter((setter) => key === undefined || setter.key === key);
  }

  /** The expressions that put a value into a list. */
  outcomesWith = (value: unknown): NodePath[] => [...((isObject(value) && this.listed.get(value)) || [])];

  private mark(setter: Setter): symbol {
    const symbol = Symbol(setter.key);
    this.setters.set(symbol, setter);
    return symbol;
  }

  member(id: number): symbol {
    const whole = this.places[id]!;
    return this.mark({
      key: keyOf(whole)!,
      whole,
      value: whole.isObjectMethod() ? whole : (whole.get('value') as NodePath),
    });
  }

  assign<T>(id: number, owner: unknown, key: unknown, value: T): T {
    const whole = this.places[id]!;
    if (isObject(owner))
      Reflect.set(owner, this.mark({ key: String(key), whole, value: whole.get('right') as NodePath }), true);
    return value;
  }

  value<T>(id: number, value: T): T {
    const path = this.places[id]!;
    if (this.items.has(path) && isObject(value)) memo(this.listed, value, () => new Set()).add(path);
    if (this.watched.includes(path)) this.seen.set(path, value);
    return value;
  }

  /** Lines stay as they are. */
  instrument(): string {
    const { source } = this;
    const edits: Edit[] = [];
    const idOf = (path: NodePath): number => this.places.push(path) - 1;
    const wrappers = (path: NodePath): string[] => {
      const opens = this.items.has(path) || this.watched.includes(path) ? [`__note.value(${idOf(path)}, `] : [];
      if (!path.isAssignmentExpression()) return opens;
      const target = path.get('left');
      if (!target.isMemberExpression() || !PLAIN_TARGET.test(textOf(source, target))) return opens;
      const key = target.node.computed ? textOf(source, target.get('property')) : `"${keyOf(target)}"`;
      return [...opens, `__note.assign(${idOf(path)}, ${textOf(source, target.get('object'))}, ${key}, `];
    };

    const open: number[] = [];
    source.program.traverse({
      enter: (path) => {
        if (isListItem(path)) for (const outcome of outcomesOf(path)) this.items.set(outcome, path);
        if (path.parent.type === 'ObjectExpression' && keyOf(path) !== undefined)
          edits.push(inserting(path.node.start, `[__note.member(${idOf(path)})]: true, `));
        const opens = wrappers(path);
        open.push(opens.length);
        if (opens.length) edits.push(inserting(path.node.start, opens.join('')));
      },
      exit: ({ node }) => {
        const count = open.pop()!;
        if (count) edits.push(inserting(node.end, ')'.repeat(count)));
      },
    });
    return rewrite(source.text, edits);
  }
}
