import { inspect } from 'node:util';
import { asConfigError, plainError } from './errors';
import type { StandardSchema } from './standard-schema';

/** Describes the values that an option takes. */
export interface Check {
  expected: string;
  accepts(value: unknown): boolean;
  /** Checks the parts of an accepted value. */
  inner?(value: never, path: string): void;
}

export type Shape<T> = { [Key in keyof T]-?: Check };

export function fail(message: string): never {
  throw asConfigError(plainError(`createConfig: ${message}`));
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function distance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const next = [i];
    for (let j = 1; j <= b.length; j++) {
      next[j] = Math.min(row[j]! + 1, next[j - 1]! + 1, row[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1));
    }
    row = next;
  }
  return row[b.length]!;
}

/** The known name that `name` is most likely a slip for. */
export function nearest(name: string, known: string[]): string | undefined {
  const score = (other: string): number => distance(name.toLowerCase(), other.toLowerCase());
  const [best] = known.toSorted((a, b) => score(a) - score(b));
  return best !== undefined && score(best) <= Math.max(2, name.length / 2) ? best : undefined;
}

/** Stricter than `nearest`, for a name that may well be meant: one letter is wrong, or two have changed places. */
export function isSlipFor(name: string, known: string): boolean {
  const [a, b] = [name, known].map((text) => text.toLowerCase()) as [string, string];
  const sameLetters = [...a].sort().join() === [...b].sort().join();
  return distance(a, b) <= (sameLetters || b.length > 6 ? 2 : 1);
}

export function check(rule: Check, value: unknown, path: string): void {
  if (value === undefined) return;
  if (!rule.accepts(value)) {
    fail(`${path ? `"${path}"` : 'a layer'} must be ${rule.expected}, not ${inspect(value, { depth: 0 })}.`);
  }
  rule.inner?.(value as never, path);
}

export const where = (expected: string, accepts: (value: unknown) => boolean): Check => ({ expected, accepts });
export const string = where('a string', (value) => typeof value === 'string');
export const name = where('a string that is not empty', (value) => typeof value === 'string' && value !== '');
export const boolean = where('true or false', (value) => typeof value === 'boolean');
export const callback = where('a function', (value) => typeof value === 'function');
export const regExp = where('a RegExp', (value) => value instanceof RegExp);
export const anyObject = where('an object', isPlainObject);
export const anyArray = where('an array', Array.isArray);

/** For an option that another tool takes, and that would break ours. */
export const refused = (reason: string): Check => where(`left out (${reason})`, () => false);

export const range = (min: number, max = Infinity): Check =>
  where(
    max === Infinity ? `a whole number from ${min}` : `a whole number from ${min} to ${max}`,
    (value) => typeof value === 'number' && value >= min && value <= max && Math.floor(value) === value,
  );

export const oneOf = (...values: (string | boolean)[]): Check =>
  where(values.map((value) => inspect(value)).join(' or '), (value) => values.includes(value as string));

export const either = (...rules: Check[]): Check => ({
  expected: rules.map((rule) => rule.expected).join(', or '),
  accepts: (value) => rules.some((rule) => rule.accepts(value)),
  inner: (value, path) => rules.find((rule) => rule.accepts(value))?.inner?.(value, path),
});

export const arrayOf = (item: Check): Check => ({
  ...anyArray,
  inner: (values: unknown[], path) =>
    values.forEach((value, index) => value === '...' || check(item, value, `${path}[${index}]`)),
});

export const recordOf = (item: Check): Check => ({
  ...anyObject,
  inner: (values: object, path) =>
    Object.entries(values).forEach(([key, value]) => check(item, value, `${path}.${key}`)),
});

export const object = (shape: Record<string, Check>, { open = false, required = [] as string[] } = {}): Check => ({
  ...anyObject,
  inner(values: Record<string, unknown>, path) {
    const full = (key: string): string => (path ? `${path}.${key}` : key);
    const known = Object.keys(shape);
    for (const [key, value] of Object.entries(values)) {
      if (known.includes(key)) check(shape[key]!, value, full(key));
      else if (!open) {
        const guess = nearest(key, known);
        const list = known.length ? `The options here are: ${known.join(', ')}.` : `"${path}" has no options.`;
        fail(`unknown option "${full(key)}". ${guess ? `Did you mean "${full(guess)}"?` : list}`);
      }
    }
    for (const key of required) if (values[key] === undefined) fail(`"${full(key)}" is required.`);
  },
});

/** The schema of a built-in fragment. It is a check as well, by which each layer is checked alone, those of other envs too. */
export function options<Options>(shape: Shape<Options>): StandardSchema & Check {
  const rule = object(shape);
  function validate(value: unknown): { value: unknown } | { issues: { message: string }[] } {
    try {
      check(rule, value, '');
      return { value };
    } catch (error) {
      return { issues: [error as Error] };
    }
  }
  return { ...rule, '~standard': { version: 1, vendor: 'webpack-prefab', validate } };
}
