import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Context } from '../../kit/context';
import { isForNode, type PublicEnv } from '../../kit/project';
import { lineAt, sourceError, type InputError } from '../../shared/errors';
import { decodeText, unixLines } from '../../shared/text';
import { escapeRegExp, isFile, relativePath, toArray } from '../../shared/util';
import { Expander, type Written } from './expand';
import type { DefineOptions } from './options';

/** An unquoted value whose first `#` touches it, or follows the `=` and starts a word. */
const CUT_SHORT = /^(?!\s*["'`])(?:[^#]*[^\s#]#|\s*#\S)/;

function readEnvFile(root: string, file: string): [string, Written][] {
  let text: string;
  try {
    text = unixLines(decodeText(readFileSync(file)));
  } catch (error) {
    throw sourceError(root, file, (error as Error).message, (error as InputError).position);
  }
  const values = (require('dotenv') as typeof import('dotenv')).parse(text);
  return Object.entries(values).map(([name, value]) => {
    const line = [...text.matchAll(new RegExp(`^[ \\t]*(?:export\\s+)?${escapeRegExp(name)}[ \\t]*[=:](.*)`, 'gm'))].at(
      -1,
    );
    const raw = line?.[1] ?? '';
    const place = `${relativePath(root, file)}:${lineAt(text, line?.index ?? 0)}`;
    return [name, { value, place, singleQuoted: /^\s*'/.test(raw), cutShort: CUT_SHORT.test(raw) }];
  });
}

const readEnvFiles = (root: string, files: string[]): Map<string, Written> =>
  new Map(files.filter(isFile).flatMap((file) => readEnvFile(root, file)));

/**
 * The variables of some `.env` files, of which later ones win, and over them those of the shell. They are read and expanded as
 * `define` does, for a preset that takes settings from them. `process.env` is not changed.
 */
export function readEnv(files: string[]): Record<string, string | undefined> {
  const written = readEnvFiles(
    process.cwd(),
    files.map((file) => resolve(file)),
  );
  const expander = new Expander(written);
  return { ...process.env, ...Object.fromEntries([...written.keys()].map((name) => [name, expander.valueOf(name)])) };
}

interface Reading {
  values: Record<string, unknown>;
  privateNames: string[];
  warnings: string[];
}

/**
 * webpack's own `dotenv` is not used because it always replaces `process.env.X`, which a server bundle must read
 * when it runs, and because it gives templates no access to the values.
 */
export function createPublicEnv(context: Context, options: DefineOptions): PublicEnv {
  const { root, mode, kind, enabled } = context;
  const prefixes = toArray(options.prefix);
  const isPublic = (name: string): boolean => prefixes.some((prefix) => name.startsWith(prefix));
  const files = options.files!.map((name) => resolve(root, name));
  const constants = Object.entries(options.values ?? {}).map(([name, value]) => [
    name,
    typeof value === 'function' ? (value as (given: Context) => unknown)(context) : value,
  ]);

  function read(): Reading {
    if (!enabled('define')) return { values: {}, privateNames: [], warnings: [] };
    const written = readEnvFiles(root, files);
    const expander = new Expander(written);
    const names = [...new Set([...written.keys(), ...Object.keys(process.env)])].filter(isPublic).sort();
    const values = {
      MODE: mode,
      DEV: mode === 'development',
      PROD: mode === 'production',
      SSR: isForNode(kind),
      ...Object.fromEntries(names.map((name) => [name, expander.valueOf(name)])),
      ...Object.fromEntries(constants),
    };
    const privateNames = [...written.keys()].filter((name) => !(name in values) && name !== 'NODE_ENV');
    return { values, privateNames, warnings: [...expander.warnings] };
  }

  let reading: Reading | undefined;
  const current = (): Reading => (reading ??= read());
  return {
    prefixes,
    constants: Object.keys(options.values ?? {}),
    files,
    current: () => current().values,
    privateNames: () => current().privateNames,
    warnings: () => current().warnings,
    refresh: () => (reading = undefined),
  };
}
