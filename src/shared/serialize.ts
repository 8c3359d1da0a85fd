import { InputError } from './errors';
import { MAX_DEPTH, tooDeep } from './limits';

/** Code that stands in a value, such as the URL of an emitted file. */
export class Expression {
  constructor(readonly code: string) {}
}

/** A list of objects that all have the same keys. A row may have more cells than there are names. */
export class Records {
  constructor(
    readonly names: string[],
    readonly rows: unknown[][],
  ) {}
}

/** From this many rows on, the names are written once, and the page makes the objects. */
const COMPACT_FROM = 1000;

/** From this size on, engines read JSON faster than an object literal. */
const JSON_PARSE_FROM = 10_000;

/** Whether JSON can carry the value. Results are kept, since each level of `toSource` asks again. */
function isJson(value: unknown, known: Map<object, boolean>, depth: number): boolean {
  if (typeof value === 'number') return Number.isFinite(value) && !Object.is(value, -0);
  if (typeof value !== 'object') return typeof value === 'string' || typeof value === 'boolean';
  if (value === null) return true;
  if (value instanceof Date || value instanceof Expression) return false;
  if (depth >= MAX_DEPTH) throw tooDeep();
  if (known.has(value)) return false;
  let json = true;
  for (const item of Array.isArray(value) ? value : Object.values(value)) json = isJson(item, known, depth + 1) && json;
  if (!json) known.set(value, false);
  return json;
}

/** In an object literal, a plain `__proto__` key would set the prototype. */
const keySource = (key: string): string => (key === '__proto__' ? `[${literal(key)}]` : literal(key));

/** In single quotes, JSON needs next to no escapes, each of which costs a parser time and memory. */
const jsonLiteral = (json: string): string => `'${escapeForScript(json.replace(/['\\]/g, '\\$&'))}'`;

function recordsSource({ names, rows }: Records): string {
  if (rows.length < COMPACT_FROM)
    return toSource(rows.map((cells) => Object.fromEntries(names.map((name, column) => [name, cells[column]]))));
  const members = names.map((name, column) => `${keySource(name)}:row[${column}]`);
  return `/*#__PURE__*/${toSource(rows)}.map(function (row) { return {${members.join(',')}}; })`;
}

/** A JavaScript expression for a value, with `NaN`, `-0`, BigInts and dates intact. */
export function toSource(value: unknown, known = new Map<object, boolean>()): string {
  if (typeof value === 'string') return literal(value);
  if (isJson(value, known, 0)) {
    const json = JSON.stringify(value);
    return json.length >= JSON_PARSE_FROM || /"__proto__"|[\u2028\u2029<]/.test(json)
      ? `/*#__PURE__*/JSON.parse(${jsonLiteral(json)})`
      : json;
  }
  if (value instanceof Expression) return value.code;
  if (value instanceof Date) return `/*#__PURE__*/new Date(${value.getTime()})`;
  if (typeof value === 'bigint') return `/*#__PURE__*/BigInt("${value}")`;
  if (typeof value === 'number' || value === undefined) return Object.is(value, -0) ? '-0' : String(value);
  if (typeof value !== 'object')
    throw new InputError(`a ${typeof value} is not a value that can be written into the bundle.`);
  if (Array.isArray(value)) return `[${value.map((item) => toSource(item, known)).join(',')}]`;
  return `{${Object.entries(value!)
    .map(([key, item]) => `${keySource(key)}:${toSource(item, known)}`)
    .join(',')}}`;
}

const isExportable = (key: string): boolean =>
  /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(key) && !['default', '__esModule', '__proto__'].includes(key);

/** A module with the value as its default export, and each top-level key as a named one that can be shaken out. */
export function toModule(value: unknown): string {
  if (value instanceof Records) return `export default ${recordsSource(value)};`;
  if (typeof value !== 'object' || value === null || Array.isArray(value) || value instanceof Date) {
    return `export default ${toSource(value)};`;
  }
  const known = new Map<object, boolean>();
  isJson(value, known, 0);
  const entries = Object.entries(value);
  return [
    ...entries.map(([, item], index) => `var _${index} = ${toSource(item, known)};`),
    `export { ${entries.flatMap(([key], index) => (isExportable(key) ? `_${index} as ${key}` : [])).join(', ')} };`,
    `export default {${entries.map(([key], index) => `${keySource(key)}:_${index}`).join(',')}};`,
  ].join('\n');
}

const escapeForScript = (code: string): string =>
  code.replace(
    /[\u2028\u2029]|<(?=\/script|!--)/gi,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** A JavaScript string literal that is also safe in an inline script and in engines before ES2019. */
export const literal = (text: string): string => escapeForScript(JSON.stringify(text));
