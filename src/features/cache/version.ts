import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Compiler } from 'webpack';
import type { CacheControl } from '../../engine/types';
import { digest, isFile, NODE_MODULES } from '../../shared/util';
import { fingerprint } from './fingerprint';

const { version: ownVersion } = require('../../../../package.json') as { version: string };

const MENTIONS_ENV = /\benv\b/;
const WORD = /\b[A-Za-z_]\w+/g;
/** How a build runs and reports. A terminal, a pipe, `--json` and `--progress` share one cache. */
const NOT_INPUTS = ['cache', 'devServer', 'infrastructureLogging', 'plugins', 'stats', 'watch', 'watchOptions'];

const builds = (plugin: unknown): boolean =>
  Boolean(plugin) && !('reportsOnly' in (plugin as object)) && (plugin as object).constructor.name !== 'CLIPlugin';

/**
 * The environment variables that the project's config files mention. A function or a plugin in them may close over
 * one, which no look at the config object would show.
 */
export function variablesRead(sources: string[]): [string, string | undefined][] {
  const texts = sources
    .filter((file) => !NODE_MODULES.test(file))
    .map((file) => readFileSync(file, 'utf8'))
    .filter((text) => MENTIONS_ENV.test(text));
  const words = new Set(texts.join().match(WORD));
  return Object.entries(process.env)
    .filter(([name]) => words.has(name))
    .sort();
}

/** A digest of each input that the bundler would not notice a change in, by a name that a log line can give. */
export function digestInputs(
  compiler: Compiler,
  cache: CacheControl,
  given: object,
  sources: string[],
): Record<string, string> {
  const { options } = compiler;
  const settings = Object.entries(options).filter(([key]) => !NOT_INPUTS.includes(key));
  const inputs = {
    'webpack-prefab': ownVersion,
    'cache.version': cache.version,
    ...given,
    ...Object.fromEntries(settings.map(([key, value]) => [`config.${key}`, value])),
    'config.plugins': options.plugins.filter(builds),
    'environment variables': variablesRead(sources),
  };
  return Object.fromEntries(Object.entries(inputs).map(([name, value]) => [name, digest(fingerprint(value), 16)]));
}

/** Notes the inputs beside the cache, and names those that have changed. */
export function recordInputs(folder: string, inputs: Record<string, string>): string | undefined {
  const file = join(folder, 'inputs.txt');
  const lines = Object.entries(inputs).map((input) => input.join('\t'));
  const before = isFile(file) ? readFileSync(file, 'utf8').split('\n') : undefined;
  const changed = lines.filter((line) => !before?.includes(line)).map((line) => line.split('\t')[0]);
  if (!changed.length) return undefined;
  writeFileSync(file, lines.join('\n'));
  return before && `these changed: ${changed.join(', ')}`;
}
