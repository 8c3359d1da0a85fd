import { fail, isPlainObject } from '../shared/schema';
import { toArray, toPosix } from '../shared/util';

/** These hold the user's own values, in which `'...'` is text. */
const DATA = /^define\.values\.|^html\.(?:pages\..+\.)?data\./;

/** These name files of the output, by their values or their keys. `path.join` gives such a name backslashes on Windows. */
const OUTPUT_NAME = /^(?:filenames\.|manifest\.filename$)/;
const OUTPUT_NAMES = /^(?:entry|copy\.join|html\.pages)$/;

/** Folds options, layer by layer, and notes which layers each came from. */
export class Folding {
  /** By the option's name, such as `css.sass.loadPaths`. */
  readonly origins = new Map<string, string[]>();

  /** Objects merge deeply, `undefined` is ignored, and anything else replaces. The result shares no object with `next`. */
  fold<T>(earlier: unknown, next: T, path: string, place: string): T {
    if (next === undefined) return earlier as T;
    if (isPlainObject(next)) {
      const members = new Map(isPlainObject(earlier) ? Object.entries(earlier) : []);
      if (!isPlainObject(earlier)) this.forget(path);
      for (const [given, value] of Object.entries(next)) {
        const key = OUTPUT_NAMES.test(path) ? toPosix(given) : given;
        if (value !== undefined) members.set(key, this.fold(members.get(key), value, `${path}.${key}`, place));
      }
      return Object.fromEntries(members) as T;
    }
    const extendsList = Array.isArray(next) && next.includes('...') && !DATA.test(path);
    const before = extendsList ? (this.origins.get(path) ?? []) : [];
    this.forget(path);
    this.origins.set(path, [...before, place]);
    if (typeof next === 'string' && OUTPUT_NAME.test(path)) return toPosix(next) as T;
    if (!extendsList) return Array.isArray(next) ? ([...next] as T) : next;
    if (earlier === true) fail(`"${path}" has '...' in ${place}, but the earlier layers gave true, which is no list.`);
    return next.flatMap((item: unknown) => (item === '...' ? toArray(earlier || []) : [item])) as T;
  }

  /** Unlike other objects, named entries replace the earlier ones. `'...'` in one of them is the earlier entry of its name. */
  foldEntry<T>(earlier: unknown, next: T, place: string): T {
    if (isPlainObject(earlier) && Array.isArray(next) && next.includes('...'))
      fail(`"entry" has '...' in ${place}, but the earlier entries have names. Write { NAME: ['...', …] }.`);
    if (!isPlainObject(next)) return this.fold(earlier, next, 'entry', place);
    const named = isPlainObject(earlier) ? earlier : { main: earlier };
    const extended = Object.keys(next).filter((name) => Array.isArray(next[name]));
    this.forget('entry');
    return this.fold(Object.fromEntries(extended.map((name) => [name, named[name]])), next, 'entry', place);
  }

  private forget(path: string): void {
    for (const key of this.origins.keys()) if (`${key}.`.startsWith(`${path}.`)) this.origins.delete(key);
  }
}
