// Sorts a project's scripts by the config that they run, and says which new file takes the place of each.

import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { plainError } from '../../shared/errors';
import { isPlainObject } from '../../shared/schema';
import type { Mode } from '../../shared/targets';
import { relativePath } from '../../shared/util';
import type { Evaluated, Evaluator } from './evaluate';
import { configName, defaultConfigs } from './old-config';
import { formatOf } from '../write/packages';
import type { Format, Site } from '../plan';
import type { Tree } from '../write/print';
import { flagValue, serves, watches, type Invocation } from './scripts';
import { localFile, localImports, parseSource } from '../source/parse';

/** One way in which a script runs a config, and what that gives. */
export interface Run extends Evaluated {
  invocation: Invocation;
  file: string;
  /** `none` counts as production. */
  mode: Mode;
  hasNoMode: boolean;
}

/** What becomes one new config: one old one, or a pair for production and development. */
export interface Group {
  files: string[];
  runs: Run[];
  format: Format;
  /** The new file, absolute. */
  target: string;
}

function fileOf({ root }: Site, old: Invocation): string | undefined {
  if (old.own)
    return localImports(old.own.file, old.own.text).find(
      (file) => /webpack[^/\\]*$|webpack[/\\][^/\\]*$/.test(relativePath(root, file)) && !file.endsWith('.json'),
    );
  if (old.args.filter((arg) => arg === '--config' || arg === '-c').length > 1) return undefined;
  const named = flagValue(old, '--config', '-c');
  if (named) return localFile(join(root, 'package.json'), named);
  // webpack's defaults are an empty config. This is the scratch copy.
  if (!defaultConfigs(root).length) writeFileSync(join(root, 'webpack.config.mjs'), 'export default {};\n');
  return defaultConfigs(root)[0];
}

function modeOf(old: Invocation, config: Tree): string {
  const short = (old.args.includes('-p') && 'production') || (old.args.at(-1) === '-d' && 'development') || undefined;
  const byScript = old.own && /\.mode = ['"](\w+)/.exec(old.own.text)?.[1];
  const said = byScript ?? flagValue(old, '--mode') ?? short ?? config.mode ?? old.variables.NODE_ENV;
  if (/^(?:development|production|none)$/.test(String(said))) return String(said);
  return serves(old) || watches(old) ? 'development' : 'production';
}

/** Runs each script's config. One that cannot be read is named in `left`, unless none can. */
export async function readRuns(
  site: Site,
  evaluator: Evaluator,
  invocations: Invocation[],
  left: Set<string>,
): Promise<Run[]> {
  const runs: Run[] = [];
  const failures = new Map<string, string>();
  for (const invocation of invocations) {
    try {
      const file = fileOf(site, invocation);
      if (!file) throw new Error(`The script "${invocation.script}" does not name one config file that is there.`);
      const name = relativePath(site.root, file);
      const evaluated = await evaluator.evaluate(file, invocation);
      if (!evaluated.configs.length || !evaluated.configs.every(isPlainObject))
        throw new Error(`${name} exports no plain webpack config, so there is nothing that init can read.`);
      if (invocation.own && (evaluated.isFunction || site.bundler === 'rspack'))
        throw new Error(
          `The script "${invocation.script}" ${evaluated.isFunction ? `calls ${name} with arguments of its own` : 'calls webpack from Node, and so cannot run Rspack'}.`,
        );
      const mode = modeOf(invocation, evaluated.configs[0] as Tree);
      runs.push({
        ...evaluated,
        invocation,
        file,
        mode: mode === 'development' ? mode : 'production',
        hasNoMode: mode === 'none',
      });
    } catch (error) {
      failures.set(invocation.script, (error as Error).message);
    }
  }
  const moving = runs.filter(({ invocation }) => !failures.has(invocation.script));
  if (!moving.length || failures.has('build')) throw plainError(failures.get('build') ?? [...failures.values()][0]!);
  for (const [script, cause] of failures) left.add(`The script "${script}", which stays on its old config. ${cause}`);
  return moving;
}

/** Whether two files are one app's configs for production and for development. */
function arePair(built: Run[], served: Run[]): boolean {
  const isPlain = (run: Run): boolean =>
    !run.isList && !run.isPromise && !run.invocation.own && !/^test/.test(run.invocation.script);
  const entries = (runs: Run[]): string[] =>
    JSON.stringify((runs[0]!.configs[0] as Tree).entry ?? './src').match(/[^"/\\]+(?="[,\]}]|"$)/g) ?? [];
  return (
    built.every((run) => isPlain(run) && run.mode === 'production') &&
    served.every((run) => isPlain(run) && run.mode === 'development') &&
    entries(built).every((entry) => entries(served).includes(entry))
  );
}

/** The main group comes first. It gets the config that the bundler finds by itself, and the others stay where they are. */
export function groupRuns(site: Site, runs: Run[]): Group[] {
  const sourceOf = (file: string): ReturnType<typeof parseSource> => parseSource(file, readFileSync(file, 'utf8'));
  const runsOf = (file: string): Run[] => runs.filter((run) => run.file === file);
  const rank = ({ invocation, mode }: Run): number =>
    Number(invocation.script !== 'build') +
    2 * Number(mode !== 'production') +
    Number(mode !== 'production' && !serves(invocation));
  const [first, ...others] = [...new Set(runs.toSorted((a, b) => rank(a) - rank(b)).map(({ file }) => file))] as [
    string,
    ...string[],
  ];
  const partner = others.find(
    (file) =>
      arePair(runsOf(first), runsOf(file)) && formatOf(site, sourceOf(file)) === formatOf(site, sourceOf(first)),
  );
  const lists = [
    partner ? [first, partner] : [first],
    ...others.filter((file) => file !== partner).map((file) => [file]),
  ];
  const usual = defaultConfigs(site.root);
  const main = lists.find((files) => files.some((file) => usual.includes(file))) ?? lists[0]!;

  return [main, ...lists.filter((files) => files !== main)].map((files) => {
    const own = files.flatMap(runsOf);
    const format = formatOf(site, sourceOf(files[0]!));
    const stem = files === main ? undefined : relativePath(site.root, files[0]!).replace(/(?:\.babel)?\.\w+$/, '');
    // A program that imports the config knows it by its name.
    const keepsName = own.some(({ invocation }) => invocation.own) || (stem && /\.cjs$/.test(basename(files[0]!)));
    return {
      files,
      runs: own,
      format,
      target: keepsName ? files[0]! : join(site.root, configName(site, format, stem)),
    };
  });
}
