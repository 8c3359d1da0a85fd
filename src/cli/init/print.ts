import { isPlainObject } from '../../shared/schema';
import type { Account, Bundler, Format } from './plan';

/** A statement that some code needs above it. */
export interface Declaration {
  text: string;
  isImport: boolean;
}

/** Source text that stands in a value of the new config. */
export class Code {
  constructor(
    readonly text: string,
    readonly needs: Declaration[] = [],
    /** Whether it reads the `env` or `argv` of a config that is a function. */
    readonly readsFlags = false,
  ) {}
}

export type Tree = Record<string, unknown>;

/** One call of `createConfig`, and the plain webpack on top. */
export interface Call {
  layers?: Code[];
  options: Tree;
  webpack: Tree;
}

const WIDTH = 100;
const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;
const TEMPLATE_OR_BREAK = /`(?:[^`\\]|\\[^])*`|\n(?!\n)/g;

export const quote = (text: string): string =>
  `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;

/** A line break within a template literal is part of its value. */
const indented = (text: string): string =>
  text.replace(TEMPLATE_OR_BREAK, (match) => (match === '\n' ? '\n  ' : match));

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

/** Equal for two spellings of one statement. */
export const sameText = (text: string): string => text.replace(/["']|node:|\b(?:var|let|const)\b|\* as|\s/g, '');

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

export function importOf(format: Format, names: string, from: string): Declaration {
  const text = format === 'cjs' ? `const ${names} = require(${quote(from)});` : `import ${names} from ${quote(from)};`;
  return { text, isImport: true };
}

/** Rspack has webpack's own plugins under the same names. */
const forRspack = (declaration: Declaration): Declaration => ({
  ...declaration,
  text: declaration.text.replace(/(?<=(?:require\(|from )['"])webpack(?=['"])/, '@rspack/core'),
});

function printCall({ layers = [], options, webpack }: Call): string {
  const hasWebpack = Object.keys(webpack).length > 0;
  const given = [...layers, ...(Object.keys(options).length ? [options] : [])];
  const call = `createConfig(${given.map((layer) => print(layer, WIDTH - 2, 30)).join(', ')})`;
  return hasWebpack ? list('merge(', [call, print(webpack, WIDTH - 2)], ')', WIDTH - 17) : call;
}

const comment = (text: string): string =>
  text
    .replace(/\s+/g, ' ')
    .replace(/(.{1,105})(?: |$)|(\S+) ?/g, (_, line: string, word: string) => `//   ${line ?? word}\n`)
    .replace('//  ', '// -');

/** The text of the config file. `calls` is a list where the old config was one. */
export function printConfig(
  calls: Call | Call[],
  { format, bundler, account, first = [] }: { format: Format; bundler: Bundler; account: Account; first?: Code[] },
): string {
  const all = [calls].flat();
  const code = [...first, ...codeIn(all)];
  const merges = all.some(({ webpack }) => Object.keys(webpack).length);
  const from = bundler === 'rspack' ? 'webpack-prefab/rspack' : 'webpack-prefab';
  const needs = [
    importOf(format, merges ? '{ createConfig, merge }' : '{ createConfig }', from),
    ...code.flatMap((each) => each.needs).map((each) => (bundler === 'rspack' ? forRspack(each) : each)),
  ];
  const distinct = new Map(needs.map((each) => [sameText(each.text), each]));
  const texts = (isImport: boolean): string =>
    [...distinct.values()]
      .filter((each) => each.isImport === isImport)
      .map(({ text }) => text)
      .join('\n');

  const value = Array.isArray(calls) ? list('[', all.map(printCall), ']', WIDTH - 17) : printCall(calls);
  const exporting = format === 'cjs' ? 'module.exports =' : 'export default';
  const left = account.left.size ? `// Not moved from the old build:\n${[...account.left].map(comment).join('')}` : '';
  const parameters = format.endsWith('ts') ? 'env: Record<string, string>, argv: Record<string, string>' : 'env, argv';
  const body = [texts(false), `return ${value};`].filter(Boolean).join('\n\n');
  const parts = code.some(({ readsFlags }) => readsFlags)
    ? [`${left}${exporting} (${parameters}) => {\n  ${indented(body)}\n};`]
    : [texts(false), `${left}${exporting} ${value};`];
  return `${[texts(true), ...parts].filter(Boolean).join('\n\n')}\n`;
}
