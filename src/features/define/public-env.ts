import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Context, PublicEnv } from '../../kit/project';
import { decodeText } from '../../shared/text';
import { isFile } from '../../shared/util';
import type { DefineOptions } from './options';

/** `${NAME}`, `${NAME:-default}` and `$NAME`. An unknown `$word` stays, since it is more likely part of a password. */
function expand(name: string, written: Record<string, string>, seen: string[] = []): string | undefined {
  if (process.env[name] !== undefined) return process.env[name];
  if (seen.includes(name) || !Object.hasOwn(written, name)) return undefined;
  return written[name]!.replace(
    /\\\$|\$\{(\w+)(?::?-([^}]*))?\}|\$(\w+)/g,
    (match, braced?: string, fallback?: string, bare?: string) => {
      if (!braced && !bare) return '$';
      const value = expand((braced ?? bare)!, written, [...seen, name]);
      return bare ? (value ?? match) : value || (fallback ?? '');
    },
  );
}

/**
 * webpack's own `dotenv` is not used because it always replaces `process.env.X`, which a server bundle must read
 * when it runs, and because it gives templates no access to the values.
 */
export function createPublicEnv(
  context: Omit<Context, 'styleLoaders'>,
  envChain: string[],
  options: DefineOptions,
): PublicEnv {
  const { root, mode, kind, enabled } = context;
  const prefix = options.prefix!;
  const files = ['', ...envChain.map((name) => `.${name}`)]
    .flatMap((name) => [`.env${name}`, `.env${name}.local`])
    .map((name) => join(root, name));

  function read(): Record<string, unknown> {
    if (!enabled('define')) return {};
    const parse = (file: string): object =>
      (require('dotenv') as typeof import('dotenv')).parse(decodeText(readFileSync(file)));
    const written = Object.assign({}, ...files.filter(isFile).map(parse)) as Record<string, string>;
    const names = [...new Set([...Object.keys(written), ...Object.keys(process.env)])]
      .filter((name) => name.startsWith(prefix))
      .sort();
    return {
      MODE: mode,
      DEV: mode === 'development',
      PROD: mode === 'production',
      SSR: kind === 'ssr',
      ...Object.fromEntries(names.map((name) => [name, expand(name, written)])),
      ...options.values,
    };
  }

  let values: Record<string, unknown> | undefined;
  return { prefix, files, current: () => (values ??= read()), refresh: () => (values = undefined) };
}
