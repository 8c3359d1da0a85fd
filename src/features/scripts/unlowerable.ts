// No compiler can rewrite these for a browser that lacks them. As a literal, one would fail the whole script. As a call, it
// throws only when it is reached:  /(?<=£)\d+/g  ->  RegExp("(?<=£)\\d+", "g")

import { readFileSync } from 'node:fs';
import type { Token } from 'acorn';
import type { Chunk, Compilation, Module, sources } from 'webpack';
import { addError } from '../../kit/compilation';
import { whoLacks } from '../../shared/browsers';
import { lineAt, sourceError } from '../../shared/errors';
import { literal } from '../../shared/serialize';
import { isFile } from '../../shared/util';

interface Feature {
  name: string;
  since: Record<string, number>;
  /** Finds more than there is. */
  hint: RegExp;
  inEsbuild: string;
  /** The call, if this token is one. */
  asCall(token: Token & { value?: unknown }): string | undefined;
}

interface Script {
  name: string;
  chunk: Chunk;
  source: sources.Source;
  text: string;
}

const ESCAPE_OR_CLASS = /\\.|\[(?:\\.|[^\]\\])*\]/g;

const FEATURES: Feature[] = [
  {
    name: 'a lookbehind in a regular expression',
    since: { chrome: 62, edge: 79, firefox: 78, safari: 16.4, ios: 16.4, opera: 49 },
    hint: /\(\?<[=!]/,
    inEsbuild: 'regexp-lookbehind-assertions',
    asCall({ type, value }) {
      const { pattern = '', flags = '' } = type.label === 'regexp' ? (value as Record<string, string>) : {};
      const found = /\(\?<[=!]/.test(pattern.replace(ESCAPE_OR_CLASS, '_'));
      return found ? `RegExp(${literal(pattern)},"${flags}")` : undefined;
    },
  },
  {
    name: 'a BigInt',
    since: { chrome: 67, edge: 79, firefox: 68, safari: 14, ios: 14, opera: 54 },
    hint: /\b\d[\da-fox_]*n\b/i,
    inEsbuild: 'bigint',
    asCall: ({ value }) => (typeof value === 'bigint' ? `BigInt("${value}")` : undefined),
  },
];

function tokensOf(text: string): Token[] {
  const { parse } = require('acorn') as typeof import('acorn');
  const literals: Token[] = [];
  const onToken = (token: Token): unknown => ['regexp', 'num'].includes(token.type.label) && literals.push(token);
  parse(text, { ecmaVersion: 'latest', allowImportExportEverywhere: true, allowAwaitOutsideFunction: true, onToken });
  return literals;
}

/** The source file that has this piece of code, and its line there. Else the script itself. */
function placeOf({ chunkGraph, compiler }: Compilation, { name, chunk }: Script, code: string): [string, number?] {
  const modules = [...chunkGraph.getChunkModulesIterable(chunk)].flatMap(
    (module) => (module as { modules?: Module[] }).modules ?? module,
  );
  // A minifier may have respelt what is not ASCII.
  const [piece = code] = code.split(/\\[ux]|[^ -~]/).sort((a, b) => b.length - a.length);
  for (const file of modules.flatMap((module) => module.nameForCondition() ?? []).filter(isFile)) {
    const text = readFileSync(file, 'utf8');
    if (text.includes(piece)) return [file, lineAt(text, text.indexOf(piece))];
  }
  return [`${compiler.outputPath}/${name}`];
}

/** A hint is usually found in a string. esbuild can tell that sooner than we could parse a large script. */
async function hasLiteral(text: string, features: Feature[]): Promise<boolean> {
  const { transform } = require('esbuild') as typeof import('esbuild');
  return transform(text, {
    supported: Object.fromEntries(features.map(({ inEsbuild }) => [inEsbuild, false])),
    logOverride: { 'unsupported-regexp': 'error', bigint: 'error' },
    logLevel: 'silent',
  }).then(
    () => false,
    () => true,
  );
}

export async function deferUnlowerable(
  compilation: Compilation,
  script: Script,
  targets: readonly string[],
): Promise<sources.Source> {
  const features = FEATURES.filter(({ since, hint }) => whoLacks(targets, since).length && hint.test(script.text));
  const tokens = features.length && (await hasLiteral(script.text, features)) ? tokensOf(script.text) : [];
  const edited = new compilation.compiler.webpack.sources.ReplaceSource(script.source);
  const warnings = new Map<string, string>();
  for (const { name, since, asCall } of features) {
    const found = tokens.filter(asCall);
    for (const token of found) edited.replace(token.start, token.end - 1, ` ${asCall(token)!}`);
    const cause = `this has ${name}, which ${whoLacks(targets, since).join(' and ')} cannot run, and which cannot be lowered. The script loads there, and throws when it gets here. Do without it, or raise your browserslist.`;
    for (const { start, end } of found.slice(0, 20)) {
      const [file, line] = placeOf(compilation, script, script.text.slice(start, end));
      if (!warnings.has(file + name))
        warnings.set(file + name, sourceError(compilation.compiler.context, file, cause, { line }).message);
    }
  }
  for (const warning of warnings.values()) addError(compilation, warning, 'warnings');
  return warnings.size ? edited : script.source;
}
