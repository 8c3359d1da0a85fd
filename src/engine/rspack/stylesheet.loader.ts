import { basename } from 'node:path';
import type { LoaderContext } from 'webpack';
import type { SourceMap } from '../../shared/util';
import { moduleTypeOf } from '../loader';
import { KEEP_URL } from '../marks';

const STRING = String.raw`"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'`;
const COMMENT_OR_STRING = String.raw`/\*[^]*?\*/|${STRING}`;

/** A URL from the site's root points into public/ or at a back end. Rspack would look for it on disk. */
export const KEPT_URL =
  /(?:url|image-set)\((?:\s*["']?|[^;{}()]*["']|[^;{}]*\)\s*[\d.]+x\s*,\s*["'])\/(?!\/)|webpackIgnore/i;
const IGNORE_COMMENT = /^\/\*\s*webpackIgnore:\s*true/;
const TOKEN = new RegExp(String.raw`${COMMENT_OR_STRING}|url\(\s*(?:${STRING}|[^)]*)|image-set\(|[;}]`, 'gi');
const FROM_ROOT = /^(?:url\(\s*)?["']?\/(?!\/|\*)/i;

/** A name that may be exported, with a dash in it. */
export const DASHED = /(?:[.#]|@keyframes\s+|@value\s+)-*[a-z_]\w*-|:export/i;
const LOCAL_NAME = /(?:(?<!\\)[.#]|@keyframes\s+|@value\s+)(-*[a-z_][\w-]*)(?![\w\\-])/gi;
const NO_LOCAL_NAMES = new RegExp(
  String.raw`${COMMENT_OR_STRING}|url\([^)]*\)|:global\([^)]*\)|:global(?:(?!:local)[^{,])*|(?<=[{;]\s*[\w-]+\s*:)[^{};]*(?=[;}])`,
  'g',
);
const EXPORTS = /:export\s*\{([^}]*)/g;
const EXPORTED = /([\w-]+)\s*:([^;]*)/g;

/** Rspack only heeds a comment that stands right before the URL, where css-loader also takes one before the declaration. */
function keepUrls(css: string): string {
  if (!KEPT_URL.test(css)) return css;
  let [ignoring, inImageSet] = [false, false];
  return css.replace(TOKEN, (token) => {
    if (token === ';' || token === '}') ignoring = inImageSet = false;
    ignoring ||= IGNORE_COMMENT.test(token);
    inImageSet ||= /^image-set/i.test(token);
    const isUrl = /^url/i.test(token) || (inImageSet && /^["']/.test(token));
    return isUrl && (ignoring || FROM_ROOT.test(token)) ? KEEP_URL + token : token;
  });
}

const camelCase = (name: string): string => name.replace(/-+(\w)/g, (_, letter: string) => letter.toUpperCase());

/** Exports `card-title` as `cardTitle` too. Rspack's own camel case would also join `.Title` with `.title`. */
function camelCaseExports(css: string, self: string | undefined): string {
  const listed = [...css.matchAll(EXPORTS)].flatMap(([, block]) =>
    [...block!.matchAll(EXPORTED)].map(([, name, value]) => [name!, value!] as const),
  );
  const locals = self ? [...css.replace(NO_LOCAL_NAMES, ' ').matchAll(LOCAL_NAME)].map(([, name]) => name!) : [];
  const names = new Set([...locals, ...listed.map(([name]) => name)]);
  const isFree = (name: string): boolean => !names.has(camelCase(name));
  // Only the stylesheet itself can say what a class stands for, with all that it composes.
  const imported = [...new Set(locals)].filter(isFree);
  const values = [
    ...imported.map((name, index) => [name, `__alias${index}`] as const),
    ...listed.filter(([name]) => isFree(name)),
  ];
  const aliases = new Map(values.map(([name, value]) => [camelCase(name), value]));
  const imports = imported.length
    ? `:import(${JSON.stringify(self)}){${imported.map((name, index) => `__alias${index}: ${name}`).join(';')}}`
    : '';
  return aliases.size ? `\n${imports}:export{${[...aliases].map((alias) => alias.join(': ')).join(';')}}` : '';
}

/** Has Rspack read a stylesheet as css-loader does. Lines stay as they are. */
export default function stylesheetLoader(this: LoaderContext<unknown>, css: string, map?: SourceMap): void {
  const self = `./${basename(this.resourcePath).replace(/[%#?]/g, encodeURIComponent)}${this.resourceQuery}`;
  this.callback(
    null,
    keepUrls(css) + camelCaseExports(css, moduleTypeOf(this) === 'css/module' ? self : undefined),
    map,
  );
}
