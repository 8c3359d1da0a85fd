import { readFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { lineAt } from '../../shared/errors';
import { isPlainObject } from '../../shared/schema';
import { isInside, relativePath } from '../../shared/util';
import { localFile } from './evaluate';
import { memberOrigin, originsOf, type Origin } from './origins';
import type { Account, Site } from './plan';
import { Code, quote, type Tree } from './print';
import type { SourceText } from './source-text';

/** What may differ from one build to the next, other than by the mode. */
const VARIES =
  /\bprocess\.env\b(?!\.(?:NODE_ENV|WEBPACK_SERVE)\b)|(?<![.\w])env\d*\??\.(?!NODE_ENV|prod|dev|mode\b|WEBPACK_)\w|\bargv\??\.(?!mode\b)\w|\bDate\b|Math\.random|child_process|package\.json|dotenv|glob|['"](?:node:)?(?:fs|os)['"/-]|require\.resolve/;
const LOCAL_REQUEST = /(?<=(?:require\(|from )['"])\.[^'"]*/g;

/** Takes values over from an old config: as they are where that says all, and else as the source text that made them. */
export class Carrier {
  constructor(
    readonly site: Site,
    readonly source: SourceText,
    readonly account: Account,
  ) {}

  private lift(origins: (Origin | undefined)[]): Code | undefined {
    return origins.reduce<Code | undefined>((code, origin) => code ?? (origin && this.source.of(origin)), undefined);
  }

  private variesIn(text: string, from: string, seen = new Set<string>()): boolean {
    const files = (text.match(LOCAL_REQUEST) ?? []).flatMap((request) => localFile(from, request) ?? []);
    return (
      VARIES.test(text) ||
      files.some((file) => !seen.has(file) && this.variesIn(readFileSync(file, 'utf8'), file, seen.add(file)))
    );
  }

  /** The source of a member, if its value may differ from one build to the next. */
  varying(owner: unknown, key: string): Code | undefined {
    const origin = memberOrigin(owner, key);
    // The members of an object speak for themselves.
    if (
      !origin ||
      (origin.path.isObjectExpression() &&
        origin.path.node.properties.every((each) => each.type === 'ObjectProperty' && !each.computed))
    )
      return undefined;
    const code = this.source.of(origin);
    const text = code && [code, ...code.needs].map((each) => each.text).join('\n');
    return text && this.variesIn(text, join(this.site.root, 'config')) ? code : undefined;
  }

  /** `file:line` of a value. */
  placeOf(value: unknown): string {
    const [origin] = originsOf(value);
    return origin
      ? ` at ${relativePath(this.site.root, origin.file.path)}:${lineAt(origin.file.text, origin.path.node.start!)}`
      : '';
  }

  /** The source of a value, or '' where it is not known. */
  textOf = (value: unknown): string => originsOf(value)[0]?.path.toString() ?? '';

  /** A rule or a plugin, as it was written. */
  verbatim(value: unknown, label: string): unknown {
    const code = this.lift(originsOf(value)) ?? this.copy(value, label);
    if (code !== undefined) this.account.carried.add(label);
    return code;
  }

  /** A member, as a value where possible. `path` writes an absolute path, given its way from the root. */
  member(owner: unknown, key: string, label = key, path?: (way: string) => unknown): unknown {
    const value = (owner as Tree | undefined)?.[key];
    const varying = this.varying(owner, key);
    if (varying || value === undefined) return varying;
    const data = Object(value) !== value || isPlainObject(value) || Array.isArray(value) || value instanceof RegExp;
    return (data ? undefined : this.lift([memberOrigin(owner, key)])) ?? this.copy(value, label, path);
  }

  /** A member that is a path, for an option, which takes it from the root. */
  path = (owner: unknown, key: string): unknown => this.member(owner, key, key, (way) => way || '.');

  private copy(value: unknown, label: string, path?: (way: string) => unknown): unknown {
    const { root } = this.site;
    if (typeof value === 'string') {
      // Other text that starts with a slash is a URL.
      const near =
        isAbsolute(value) &&
        [root, join(root, '..'), join(root, '../..')].some((folder) => folder.length > 1 && isInside(folder, value));
      const way = relativePath(root, value);
      if (!near) return value;
      return path
        ? path(way)
        : this.source.using('path', 'node:path', (name) => `${name}.resolve(${quote(way || '.')})`);
    }
    if (Object(value) !== value || value instanceof RegExp) return value;
    if (Array.isArray(value))
      return value.map((item) => this.copy(item, label, path)).filter((item) => item !== undefined);
    if (isPlainObject(value))
      return Object.fromEntries(
        Object.keys(value).map((key) => [key, this.member(value, key, `${label}.${key}`, path)]),
      );
    const code = this.lift(originsOf(value));
    if (!code)
      this.account.left.add(
        `${label}${this.placeOf(value)}, since its source cannot stand by itself. Copy it by hand.`,
      );
    return code;
  }
}
