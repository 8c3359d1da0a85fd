import type { Message, TransformOptions } from 'esbuild';
import type { SourceMap } from '../../../shared/util';
import { hoistImports } from './browser-imports';
import { browserVersions } from '../../../shared/browsers';
import { addColourFallbacks } from './colours';
import { hoistNamespaces } from './namespaces';
import { keepNestedOrder, wrapScopedDeclarations } from './nesting';
import { addPrefixes } from './prefixes';
import { lowerStrictRanges } from './ranges';
import { maskCustomProperties } from './verbatim';

export interface LowerOptions {
  targets: readonly string[];
  minify: boolean;
  sourceMap?: boolean;
}

export interface Lowered {
  code: string;
  map?: SourceMap;
  /** What esbuild could not parse, and passed on as it was. */
  unread: Message[];
}

const CHARSET = /^@charset "[^"\n]*";/gm;

/** Imports come last, since they belong above the namespaces. */
const STEPS = [
  wrapScopedDeclarations,
  addColourFallbacks,
  keepNestedOrder,
  lowerStrictRanges,
  addPrefixes,
  hoistNamespaces,
  hoistImports,
];

/** With a source map, the result carries it inline, for esbuild to continue. */
async function runSteps(name: string, css: string, { targets, sourceMap }: LowerOptions): Promise<string> {
  const steps = STEPS.filter((step) => step.wanted(css, targets));
  if (!steps.length) return css;
  const { parse } = require('postcss') as typeof import('postcss');
  const root = parse(css, { from: name, map: { prev: false } });
  for (const step of steps) await step.run(root, targets);
  return root.toResult({ to: name, map: sourceMap ? { inline: true, sourcesContent: false } : false }).css;
}

/** esbuild's `minifySyntax` stays off: it saves almost nothing after gzip, and changes what some values mean. */
async function print(
  name: string,
  css: string,
  sourceMap: boolean | undefined,
  options: TransformOptions,
): Promise<Lowered> {
  const { transform } = require('esbuild') as typeof import('esbuild');
  const [masked, unmask] = maskCustomProperties(css, Boolean(options.minifyWhitespace));
  const result = await transform(masked, {
    loader: 'css',
    charset: 'utf8',
    legalComments: 'inline',
    logLevel: 'silent',
    sourcefile: name,
    sourcemap: sourceMap && 'external',
    sourcesContent: false,
    ...options,
  });
  const unread = result.warnings.filter(({ id }) => id === 'css-syntax-error');
  for (const { location } of unread) if (location) location.lineText = unmask(location.lineText);
  return {
    code: unmask(options.minifyWhitespace ? result.code.trimEnd() : result.code),
    map: result.map ? { ...(JSON.parse(result.map) as SourceMap), file: name, sources: [name] } : undefined,
    unread,
  };
}

/** Lowers and prefixes a stylesheet for the targets, and passes on whatever they need no help with. */
export async function lowerCss(name: string, css: string, options: LowerOptions): Promise<Lowered> {
  if (!css.trim()) return { code: '', unread: [] };
  // Each file of a bundle may bring its own.
  const text = css.replace(CHARSET, (rule) => ' '.repeat(rule.length));
  return print(name, await runSteps(name, text, options), options.sourceMap, {
    target: [...browserVersions(options.targets)].map((browser) => browser.join('')),
    // esbuild would replace these colours in every browser.
    supported: { 'color-functions': true, 'gradient-interpolation': true },
    minifyWhitespace: options.minify,
  });
}

let started: NodeJS.Immediate | undefined;

/** Starts esbuild's process while the bundler goes on to make chunks. */
export function startEsbuild(): void {
  // A failure shows again when there is work to do.
  started ??= setImmediate(() => void print('', '', false, {}).catch(() => undefined));
}

/** Takes out whitespace and comments, and nothing else. */
export const minifyCss = (name: string, css: string, sourceMap: boolean): Promise<Lowered> =>
  print(name, css, sourceMap, { minifyWhitespace: true });

/** A file of its own must not depend on the page's encoding. */
export function withCharset<Result extends Pick<Lowered, 'code' | 'map'>>(result: Result): Result {
  const { code, map } = result;
  if (code.startsWith('@charset "UTF-8";') || !/[^\0-\x7f]/.test(code)) return result;
  return { ...result, code: `@charset "UTF-8";\n${code}`, map: map && { ...map, mappings: `;${map.mappings}` } };
}
