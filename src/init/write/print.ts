import { isPlainObject } from '../../shared/schema';
import { reindent } from '../source/parse';

/** A binding as it is written, such as `path` or `{ symfony }`, and the package that it comes from. */
export type Import = [names: string, from: string];

/** Source text that stands in a value of the new config. */
export class Code {
  constructor(
    readonly text: string,
    readonly imports: Import[] = [],
  ) {}
}

export type Tree = Record<string, unknown>;

/** One call of `createConfig`. */
export interface Call {
  layers?: Code[];
  options: Tree;
}

const WIDTH = 100;
const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

export const quote = (text: string): string =>
  `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;

const indented = (text: string): string => reindent(text, (margin) => `  ${margin}`);

function list(open: string, items: string[], close: string, room: number): string {
  const gap = open === '{' && items.length ? ' ' : '';
  const line = open + gap + items.join(', ') + gap + close;
  if (line.length <= room && !line.includes('\n')) return line;
  return `${open}${items.map((item) => `\n  ${indented(item)},`).join('')}\n${close}`;
}

/** `taken` is how much of the first line is in use already. */
export function print(value: unknown, room = WIDTH, taken = 0): string {
  if (value instanceof Code) return value.text;
  if (typeof value === 'string') return quote(value);
  if (Array.isArray(value)) {
    const items = value.map((item) => print(item, room - 2, 1));
    return list('[', items, ']', room - taken);
  }
  if (!isPlainObject(value)) return String(value);
  const members = Object.entries(value).flatMap(([key, item]) => {
    if (item === undefined) return [];
    const name = IDENTIFIER.test(key) ? key : quote(key);
    const text = print(item, room - 2, name.length + 3);
    return text === name ? name : `${name}: ${text}`;
  });
  return list('{', members, '}', room - taken);
}

/** Without what is undefined, and the objects and lists that this leaves empty. */
export function pruned(tree: Tree): Tree {
  const entries = Object.entries(tree).map(([key, item]) => [key, isPlainObject(item) ? pruned(item) : item] as const);
  const isEmpty = (item: unknown): boolean => (isPlainObject(item) || Array.isArray(item)) && !Object.keys(item).length;
  return Object.fromEntries(entries.filter(([, item]) => item !== undefined && !isEmpty(item)));
}

export function codeIn(value: unknown): Code[] {
  if (value instanceof Code) return [value];
  return isPlainObject(value) || Array.isArray(value) ? Object.values(value).flatMap(codeIn) : [];
}

export function printCall({ layers = [], options }: Call): string {
  const given = [
    ...layers.map(({ text }) => text),
    ...(Object.keys(options).length ? [print(options, WIDTH, 30)] : []),
  ];
  return `createConfig(${given.join(', ')})`;
}

export const printCalls = (calls: Call[]): string =>
  calls.length > 1 ? list('[', calls.map(printCall), ']', WIDTH - 17) : printCall(calls[0]!);
