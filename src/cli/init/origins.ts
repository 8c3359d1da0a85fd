// To carry a value over as source text, one must know which expression made it. So a config is run with each expression
// wrapped in a call that notes this.

import { parseSync, traverse, type NodePath, type types } from '@babel/core';
import { applyEdits, memo, type Edit } from '../../shared/util';

export interface ConfigFile {
  path: string;
  text: string;
  /** Whether it has `import` or `export`. */
  esm: boolean;
  program: NodePath;
}

/** One evaluation of an expression. */
export interface Origin {
  file: ConfigFile;
  path: NodePath;
  /** The value that a variable had there. */
  read(name: string): unknown;
}

const made = new WeakMap<object, Origin[]>();

/** A member's origin is a member too, so that it follows the value through a spread or `Object.assign`. */
export const originKey = (key: unknown): symbol => Symbol.for(`webpack-prefab.origin.${String(key)}`);

export const isObject = (value: unknown): value is object => Object(value) === value;

/** The expression that made an object, then each call that handed it on. */
export const originsOf = (value: unknown): Origin[] => (isObject(value) && made.get(value)) || [];

export const memberOrigin = (owner: unknown, key: string): Origin | undefined =>
  isObject(owner) ? (Reflect.get(owner, originKey(key)) as Origin | undefined) : undefined;

export function parseConfig(path: string, text: string): ConfigFile {
  const plugins = /\.[cm]?ts$/.test(path) ? (['typescript'] as const) : [];
  const ast = parseSync(text, {
    filename: path,
    babelrc: false,
    configFile: false,
    browserslistConfigFile: false,
    highlightCode: false,
    sourceType: 'unambiguous',
    parserOpts: { plugins: [...plugins], allowReturnOutsideFunction: true },
  })!;
  let program!: NodePath;
  traverse(ast, { Program: (found) => void (program = found) });
  return { path, text, esm: ast.program.sourceType === 'module', program };
}

const NOTED = /^(?:Object|Array|New|Call|Function|ArrowFunction)Expression$/;
const PLAIN_TARGET = /^[\w$]+(?:\.[\w$]+|\[[\w$'"-]+\])*$/;

/** What instrumented code calls, as `__note`. */
export class Notes {
  private readonly places: Omit<Origin, 'read'>[] = [];
  /** Every `new` in the files, and whether it has run. */
  readonly constructions = new Map<NodePath, { file: ConfigFile; reached: boolean }>();
  /** The arguments of the latest method calls. */
  readonly args: { value: unknown; origin: Origin }[] = [];

  key = originKey;
  at = (id: number, read: Origin['read']): Origin => ({ ...this.places[id]!, read });

  made<T>(origin: Origin, value: T): T {
    const construction = this.constructions.get(origin.path);
    if (construction) construction.reached = true;
    if (isObject(value)) memo(made, value, () => []).push(origin);
    return value;
  }

  arg<T>(origin: Origin, value: T): T {
    this.args.push({ value, origin });
    return value;
  }

  set<T>(owner: unknown, key: unknown, origin: Origin, value: T): T {
    if (isObject(owner)) Reflect.set(owner, originKey(key), origin);
    return value;
  }

  /** Lines stay as they are. */
  instrument(file: ConfigFile): string {
    const edits: Edit[] = [];
    const insert = (at: number | null | undefined, text: string): number => edits.push({ start: at!, end: at!, text });
    const textOf = ({ start, end }: types.Node): string => file.text.slice(start!, end!);
    const origin = (path: NodePath): string =>
      `__note.at(${this.places.push({ file, path }) - 1}, (__name) => eval(__name))`;
    const keyOf = (key: types.Node, computed: boolean): string =>
      computed || key.type !== 'Identifier' ? textOf(key) : `"${key.name}"`;

    const wrappers = (path: NodePath): string[] => {
      const { node, parent } = path;
      const isSuper = node.type === 'CallExpression' && node.callee.type === 'Super';
      const isArgument = path.listKey === 'arguments' && path.isExpression() && parent.type === 'CallExpression';
      const opens = [
        ...(isArgument ? [`__note.arg(${origin(path)}, `] : []),
        ...(NOTED.test(node.type) && !isSuper ? [`__note.made(${origin(path)}, `] : []),
      ];
      if (node.type !== 'AssignmentExpression' || node.left.type !== 'MemberExpression') return opens;
      const { object, property, computed } = node.left;
      if (!PLAIN_TARGET.test(textOf(node.left))) return opens;
      return [
        ...opens,
        `__note.set(${textOf(object)}, ${keyOf(property, computed)}, ${origin(path.get('right') as NodePath)}, `,
      ];
    };

    const open: number[] = [];
    file.program.traverse({
      enter: (path) => {
        if (path.isNewExpression()) memo(this.constructions, path, () => ({ file, reached: false }));
        if (path.isObjectProperty() && path.parent.type === 'ObjectExpression' && !path.node.computed)
          insert(path.node.start, `[__note.key(${keyOf(path.node.key, false)})]: ${origin(path.get('value'))}, `);
        if (path.isObjectMethod() && !path.node.computed)
          insert(path.node.start, `[__note.key(${keyOf(path.node.key, false)})]: ${origin(path)}, `);
        const opens = wrappers(path);
        open.push(opens.length);
        if (opens.length) insert(path.node.start, opens.join(''));
      },
      exit: ({ node }) => {
        const count = open.pop()!;
        if (count) insert(node.end, ')'.repeat(count));
      },
    });
    return applyEdits(file.text, edits);
  }
}
