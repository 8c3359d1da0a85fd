import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isPublished, SCRIPT_FILE } from '../../shared/file-types';
import { digest, isFile } from '../../shared/util';
import { writeWhole } from '../../shared/write-whole';
import type { Built } from '../tests/builder';
import type { Code } from '../tests/finish';
import { sourcesFor } from '../tests/thread';
import { forJest, withCounters, type Transformed, type TransformOptions } from './babel';
import { STAND_IN } from './stand-ins';

const VARIABLES = require.resolve('./variables');
const MODULE_SYNTAX =
  /(?:^|[;}\s])(?:import\s*[\w{*'"(.]|export\s*(?:[{*]|(?:default|const|let|var|function|class|async)\b))/;

function stamp(file: string): string {
  const { ctimeMs, size } = isFile(file) ? statSync(file) : ({} as Record<string, undefined>);
  return `${file} ${ctimeMs} ${size}`;
}

let last: { asked: string; code: Code } | undefined;

/** Compiles a file, unless that was done with the same settings and each file that it read or looked for is as it was. */
function compiled(source: string, file: string, options: TransformOptions): Code {
  const sources = sourcesFor(options.config.rootDir);
  const { version, cacheFolder } = sources.summary();
  const standsIn = STAND_IN.test(file);
  const counts = options.instrument && SCRIPT_FILE.test(file) && !standsIn;
  const asModule = Boolean(options.supportsStaticESM);
  const record = join(cacheFolder, 'jest', `${digest([file, counts, asModule].join(), 16)}.json`);
  const keyOf = ({ dependencies }: Built): string =>
    digest([version, source, ...dependencies.map(stamp)].join('\n'), 16);
  const earlier = isFile(record) ? (JSON.parse(readFileSync(record, 'utf8')) as Built & { key: string }) : undefined;
  if (earlier && earlier.key === keyOf(earlier)) return earlier;
  const given = counts ? withCounters(source, file, options) : undefined;
  const built = sources.ask('compile', standsIn ? source : file, asModule, given);
  if (built.pure) writeWhole(record, JSON.stringify({ ...built, key: keyOf(built) }));
  return built;
}

function codeOf(source: string, file: string, options: TransformOptions): Code | undefined {
  if (file === VARIABLES)
    return {
      code: `Object.assign(process.env, ${JSON.stringify(sourcesFor(options.config.rootDir).summary().variables)});`,
    };
  // A stand-in lies in node_modules too, with the cache.
  const isReady = isPublished(file) && !STAND_IN.test(file) && !MODULE_SYNTAX.test(source);
  return isReady ? undefined : compiled(source, file, options);
}

/** Jest then leaves the counting to us, so that nothing but scripts is counted. */
export const canInstrument = true;

/** Only the result knows of all that it depends on, such as a Sass partial. */
export function getCacheKey(source: string, file: string, options: TransformOptions): string {
  const code = codeOf(source, file, options);
  last = code && { asked: file + source, code };
  const { configString, instrument, supportsStaticESM, supportsDynamicImport } = options;
  return digest(
    JSON.stringify([
      file,
      source,
      code?.code,
      code?.map,
      configString,
      instrument,
      supportsStaticESM,
      supportsDynamicImport,
    ]),
    32,
  );
}

export function process(source: string, file: string, options: TransformOptions): Transformed {
  // Jest asks for the key first.
  const code = last?.asked === file + source ? last.code : codeOf(source, file, options);
  return code ? forJest(code, source, file, options) : { code: source };
}
