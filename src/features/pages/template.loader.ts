import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { Script } from 'node:vm';
import type { LoaderContext } from 'webpack';
import { inFile } from '../../engine/loader';
import { linkHoles, type Hole } from '../../kit/linking';
import { findReferences } from '../../markup/references';
import { InputError, lineAt } from '../../shared/errors';
import { literal } from '../../shared/serialize';
import { decodeText } from '../../shared/text';
import { applyEdits, decodeUrl, relativePath } from '../../shared/util';
import { withoutEntryTags } from './entry-tags';

export type TemplateLoader = LoaderContext<unknown> & {
  prefabVariables: { names: string[]; prefix: string };
  /** The requests of the entries that are added to pages. */
  prefabEntries: string[];
};

/** The second alternative is a template for the browser, whose `<% %>` are not ours. */
const TAG = /<%([=-]?)([^]*?)%>|<script\b[^>]*\btype=["']?text\/(?:x-[\w-]+|template|html|ejs)\b[^]*?<\/script/gi;
const TITLE = /(?<![.\w$'"])title\b|options\.title\b/;

/** Code for one tag. `<%= %>` is raw as in html-webpack-plugin, except that the title is always text. */
function statement(kind: string, code: string): string {
  if (!kind) return code;
  const value = `__text((${code.replace(/;\s*$/, '')}\n))`;
  if (kind === '-') return `__html += __escape(${value});`;
  if (!TITLE.test(code)) return `__html += ${value};`;
  if (/^\s*JSON\.stringify\(/.test(code)) return `__html += ${value}.replace(/</g, "\\\\u003c");`;
  return /<|\brequire\(/.test(code) ? `__html += __escapeTitle(${value});` : `__html += __escape(${value});`;
}

const HELPERS = `
var __html = "";
function __text(value) { return value == null ? "" : String(value.__esModule ? value.default : value); }
var __escape = __given.__escape;
function __escapeTitle(text) { return __given.title ? text.split(__given.title).join(__escape(__given.title)) : text; }`;

function compile(loader: TemplateLoader, html: string): string {
  const tags = [...html.matchAll(TAG)].filter((match) => match[2] !== undefined);
  const spans = tags.map((match) => ({ start: match.index, end: match.index + match[0].length }));
  // Blanked to the same length, a tag can neither confuse the HTML parser nor be taken for a file's name.
  const blanked = applyEdits(
    html,
    spans.map((span) => ({ ...span, text: '_'.repeat(span.end - span.start) })),
  );
  const references = findReferences(blanked, loader.context).filter(
    ({ start, end }) => !spans.some((span) => span.start < end && start < span.end),
  );
  for (const { file, url } of references)
    if (!file) loader.addMissingDependency(resolve(loader.context, decodeUrl(url)));

  const holes: Hole[] = [
    ...tags.map((match, index) => ({ ...spans[index]!, code: statement(match[1]!, match[2]!) })),
    ...linkHoles(loader, references).map((hole) => ({ ...hole, code: `__html += __text(${hole.code});` })),
  ].sort((a, b) => a.start - b.start);
  const text = (start = 0, end?: number): string =>
    start === end ? '' : `__html += ${literal(html.slice(start, end))};`;
  // `__at` names the line if the step throws. It cannot stand before `} else {` and the like.
  const mark = ({ start, code }: Hole): string => (code.startsWith('__html') ? `__at = ${lineAt(html, start)};` : '');
  const steps = holes.map((hole, index) => `${text(holes[index - 1]?.end, hole.start)}\n${mark(hole)}${hole.code}\n`);
  const body = steps.join('') + text(holes.at(-1)?.end);
  try {
    new Script(`(function () {${body.replaceAll('import.meta', 'meta')}})`);
  } catch (error) {
    const broken =
      tags.find(
        (match) => match[1] && !parses(`(${match[2]!.replace(/;\s*$/, '').replaceAll('import.meta', 'meta')}\n)`),
      ) ?? tags[0]!;
    throw new InputError(
      `the template's code has an error: ${(error as Error).message}. Write a literal "<%" as "&lt;%".`,
      { line: lineAt(html, broken.index) },
    );
  }

  const code = tags.map((match) => match[2]).join('\n');
  const mentioned = new Set(code.match(/[a-z_$][\w$]*/gi));
  const { names: given, prefix } = loader.prefabVariables;
  // A public variable that is not set is undefined, like any missing key of `env`.
  const names = [...mentioned].filter(
    (name) => (given.includes(name) || name.startsWith(prefix)) && parses(`"use strict"; let ${name}`),
  );
  // html-webpack-plugin's templates have lodash as `_`.
  const lodash = /(?<![\w$.])_\./.test(code)
    ? `var _ = require(${literal(`!!${createRequire(require.resolve('html-webpack-plugin')).resolve('lodash')}`)});`
    : '';
  return `module.exports = function (__given) {${HELPERS}
${names.map((name) => `var ${name} = __given.${name};`).join('\n')}
${lodash} var __at;
try { (function () {${body}})(); } catch (error) {
  throw new Error(${literal(relativePath(loader.rootContext, loader.resourcePath))} + (__at ? ":" + __at : "") + ": " + error.message);
}
return __html; };`;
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
    html = decodeText(bytes);
    return compile(this, await withoutEntryTags(this, html, this.prefabEntries));
  } catch (error) {
    throw inFile(this, error, html);
  }
}
