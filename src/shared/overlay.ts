import { isPlainObject } from './schema';

/** Plain objects merge deeply, `undefined` is ignored and anything else replaces. Shares no object with its input. */
export function overlay<T>(base: unknown, next: T): T {
  if (next === undefined) return base as T;
  if (Array.isArray(next)) return [...next] as T;
  if (!isPlainObject(next)) return next;
  const result = new Map(isPlainObject(base) ? Object.entries(base) : []);
  for (const [key, value] of Object.entries(next)) {
    if (value !== undefined) result.set(key, overlay(result.get(key), value));
  }
  return Object.fromEntries(result) as T;
}
