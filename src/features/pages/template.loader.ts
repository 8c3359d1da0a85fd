import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { Script } from 'node:vm';
import type { LoaderContext } from 'webpack';
import { inFile } from '../../engine/loader';
import { linkHoles, type Hole } from '../../kit/linking';
import { findReferences } from '../../markup/references';
import { blank, findServerTags, overlaps } from '../../markup/server-tags';
import { InputError, lineAt } from '../../shared/errors';
import { literal } from '../../shared/serialize';
import { decodeHtml } from '../../shared/text';
import { decodeUrl, relativePath } from '../../shared/util';
import { withoutEntryTags } from './entry-tags';
import { findPlaceholders, type Placeholder } from './placeholders';
import type { Piece } from './render';
import { templateSettings } from './template-settings';

type TemplateLoader = LoaderContext<unknown>;

/** The second alternative is a template for the browser, whose `<% %>` are not ours. */
const TAG = /<%([=-]?)([^]*?)%>|<script\b[^>]*\btype=["']?text\/(?:x-[\w-]+|template|html|ejs)\b[^]*?<\/script/gi;
const SCRIPT_BODY = /(?<=<script\b[^>]*>)[^]*?(?=<\/script)/gi;
const FINAL_SEMICOLON = /;\s*$/;
const IDENTIFIER = /[a-z_$][\w$]*/gi;
const USES_LODASH = /(?<![\w$.])_\./;

const write = (kind: Piece[0], code: string): string => `__pieces.push(["${kind}", ${code}]);`;

/** Code for one tag. `<%= %>` is raw as in html-webpack-plugin. */
function statement(kind: string, code: string, inScript: boolean): string {
  if (!kind) return code;
  const value = `__text((${code.replace(FINAL_SEMICOLON, '')}\n))`;
  return kind === '-' ? write('text', `__given.__escape(${value})`) : write(inScript ? 'script' : 'html', value);
}

function fill({ code, quoted }: Placeholder, inScript: boolean): string {
  if (!inScript) return write('text', `__given.__escape(${code})`);
  return write('script', quoted ? `__inString(${code})` : code);
}

const HELPERS = String.raw`
var __pieces = [];
function __or(value, other) { return value === undefined ? other : String(value); }
function __inString(text) { return JSON.stringify(text).slice(1, -1).replace(/['\x60]|\$(?=\{)/g, "\\$&"); }
function __text(value) { return value == null ? "" : String(value.__esModule ? value.default : value); }`;

const ERB_FILE = /\.(?:erb|jsp|aspx?)$/i;

/** ERB has the same tags. In a page for it, they are the server's unless they clearly ask for our variables. */
function areOurs(loader: TemplateLoader, tags: RegExpExecArray[]): boolean {
  const { erb, names, prefixes } = templateSettings.get(loader);
  if (ERB_FILE.test(loader.resourcePath)) return tags.some(([tag]) => tag.includes('htmlWebpackPlugin.'));
  if (!erb.includes(loader.resourcePath)) return true;
  const isKnown = (word = ''): boolean =>
    [...names, 'require'].includes(word) || prefixes.some((prefix) => word.startsWith(prefix));
  const values = tags.filter(([, kind]) => kind);
  return values.length > 0 && values.every(([, , code]) => isKnown(/[\w$]+/.exec(code!)?.[0]));
}

function compile(loader: TemplateLoader, html: string): string {
  const found = [...html.matchAll(TAG)].filter((match) => match[2] !== undefined);
  const tags = areOurs(loader, found) ? found : [];
  const spans = tags.map((match) => ({ start: match.index, end: match.index + match[0].length }));
  // Blanked, a tag can neither confuse the HTML parser nor be taken for a file's name.
  const opaque = findServerTags(html);
  const blanked = blank(html, opaque, '_');
  const placeholders = findPlaceholders(loader, html).filter(({ start, end }) => !overlaps(spans, start, end));
  const references = (templateSettings.get(loader).keepsUrls ? [] : findReferences(blanked, loader.context)).filter(
    ({ start, end }) => !overlaps([...opaque, ...spans, ...placeholders], start, end),
  );
  for (const { file, url } of references)
    if (!file) loader.addMissingDependency(resolve(loader.context, decodeUrl(url)));

  const scripts = [...blanked.matchAll(SCRIPT_BODY)];
  const inScript = (at: number): boolean =>
    scripts.some(({ index, 0: body }) => index <= at && at < index + body.length);
  const holes: Hole[] = [
    ...tags.map((match, index) => ({ ...spans[index]!, code: statement(match[1]!, match[2]!, inScript(match.index)) })),
    ...placeholders.map((hole) => ({ ...hole, code: fill(hole, inScript(hole.start)) })),
    ...linkHoles(loader, references).map((hole) => ({ ...hole, code: write('text', `__text(${hole.code})`) })),
  ].sort((a, b) => a.start - b.start);
  const text = (start = 0, end?: number): string =>
    start === end ? '' : write('text', literal(html.slice(start, end)));
  // `__at` names the line if the step throws. It cannot stand before `} else {` and the like.
  const mark = ({ start, code }: Hole): string => (code.startsWith('__pieces') ? `__at = ${lineAt(html, start)};` : '');
  const steps = holes.map((hole, index) => `${text(holes[index - 1]?.end, hole.start)}\n${mark(hole)}${hole.code}\n`);
  const body = steps.join('') + text(holes.at(-1)?.end);
  try {
    new Script(`(function () {${body.replaceAll('import.meta', 'meta')}})`);
  } catch (error) {
    const broken =
      tags.find(
        (match) =>
          match[1] && !parses(`(${match[2]!.replace(FINAL_SEMICOLON, '').replaceAll('import.meta', 'meta')}\n)`),
      ) ?? tags[0]!;
    throw new InputError(
      `the template's code has an error: ${(error as Error).message}. Write a literal "<%" as "&lt;%".`,
      { line: lineAt(html, broken.index) },
    );
  }

  const code = tags.map((match) => match[2]).join('\n');
  const mentioned = new Set(code.match(IDENTIFIER));
  const { names: given, prefixes } = templateSettings.get(loader);
  // A public variable that is not set is undefined, like any missing key of `env`.
  const names = [...mentioned].filter(
    (name) =>
      (given.includes(name) || prefixes.some((prefix) => name.startsWith(prefix))) &&
      parses(`"use strict"; let ${name}`),
  );
  // html-webpack-plugin's templates have lodash as `_`.
  const lodash = USES_LODASH.test(code)
    ? `var _ = require(${literal(`!!${createRequire(require.resolve('html-webpack-plugin')).resolve('lodash')}`)});`
    : '';
  return `module.exports = function (given) { return given.__render(run); };
function run(__given) {${HELPERS}
${names.map((name) => `var ${name} = __given.${name};`).join('\n')}
${lodash} var __at;
try { (function () {${body}})(); } catch (error) {
  throw new Error(${literal(relativePath(loader.rootContext, loader.resourcePath))} + (__at ? ":" + __at : "") + ": " + error.message);
}
return __pieces; }`;
}

function parses(code: string): boolean {
  try {
    return Boolean(new Script(code));
  } catch {
    return false;
  }
}

export const raw = true;

/** Compiles a page's template for html-webpack-plugin: its `<% %>` tags and its asset references, in one pass. */
export default async function templateLoader(this: TemplateLoader, bytes: Buffer): Promise<string> {
  let html = '';
  try {
    html = decodeHtml(bytes);
    return compile(this, await withoutEntryTags(this, html));
  } catch (error) {
    throw inFile(this, error, html);
  }
}
