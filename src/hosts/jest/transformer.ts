import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isPublished } from '../../shared/file-types';
import { digest, isFile } from '../../shared/util';
import type { Built } from '../tests/builder';
import type { Code } from '../tests/finish';
import { sourcesFor } from '../tests/thread';
import { writeWhole } from '../../shared/write-whole';
import { STAND_IN } from './stand-ins';

interface TransformOptions {
  config: { rootDir: string };
  configString: string;
  instrument: boolean;
}

const VARIABLES = require.resolve('./variables');
const MODULE_SYNTAX =
  /(?:^|[;}\s])(?:import\s*[\w{*'"(.]|export\s*(?:[{*]|(?:default|const|let|var|function|class|async)\b))/;

const stamp = (file: string): string => {
  const { mtimeMs, size } = statSync(file, { throwIfNoEntry: false }) ?? {};
  return `${file} ${mtimeMs} ${size}`;
};

/** Compiles a file, unless that was done with the same settings and each file that it read is as it was. */
function compiled(source: string, file: string, rootDir: string): Code {
  const sources = sourcesFor(rootDir);
  const { version, cacheFolder } = sources.summary();
  const record = join(cacheFolder, 'jest', `${digest(file, 16)}.json`);
  const keyOf = ({ dependencies }: Built): string =>
    digest([version, source, ...dependencies.map(stamp)].join('\n'), 16);
  const earlier = isFile(record) ? (JSON.parse(readFileSync(record, 'utf8')) as Built & { key: string }) : undefined;
  if (earlier && earlier.key === keyOf(earlier)) return earlier;
  const built = sources.ask('compile', file.endsWith(STAND_IN) ? source : file);
  writeWhole(record, JSON.stringify({ ...built, key: keyOf(built) }));
  return built;
}

export function process(
  source: string,
  file: string,
  { config: { rootDir } }: TransformOptions,
): { code: string; map?: object } {
  if (file === VARIABLES)
    return { code: `Object.assign(process.env, ${JSON.stringify(sourcesFor(rootDir).summary().variables)});` };
  if (isPublished(file) && !MODULE_SYNTAX.test(source)) return { code: source };
  const { code, map } = compiled(source, file, rootDir);
  if (!map) return { code };
  // Under --coverage, the counts follow only a map that is an object, and stack traces only one that is in the code.
  const comment = `//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString('base64')}`;
  return { code: `${code}\n${comment}`, map: JSON.parse(map) as object };
}

/** Only the result knows of all that it depends on, such as a Sass partial. */
export function getCacheKey(source: string, file: string, options: TransformOptions): string {
  const { code, map } = process(source, file, options);
  return digest(JSON.stringify([file, code, map, options.configString, options.instrument]), 32);
}
