// Runs the bundler's part of one script in the scratch copy, and gathers what it left.

import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { readPackage } from '../../shared/packages';
import { ancestors, isFile } from '../../shared/util';
import { packageFolderOf } from '../../shared/workspace';
import { childEnv, runNode } from '../child';
import type { Site } from '../plan';
import type { Scratch } from './scratch';
import type { Invocation } from '../read/scripts';
import type { ProbeSettings } from './probe';
import type { CompilationRecord } from './record';

export interface Observation {
  compilations: CompilationRecord[];
  /** The files that the build wrote, with the text of those that are read later, by absolute path. */
  written: Map<string, string>;
  /** Every file that is there afterwards. */
  present: Set<string>;
  removed: string[];
}

export type Outcome = Observation | { failure: string; hung?: boolean };

export const failed = (outcome: Outcome | undefined): outcome is Extract<Outcome, { failure: string }> =>
  Boolean(outcome && 'failure' in outcome);

/** The package behind each command. */
export const TOOLS: Record<string, string> = {
  'webpack-cli': 'webpack-cli',
  'webpack-dev-server': 'webpack-dev-server',
  webpack: 'webpack',
  rspack: '@rspack/cli',
  encore: '@symfony/webpack-encore',
  'react-scripts': 'react-scripts',
  'wp-scripts': '@wordpress/scripts',
  mix: 'laravel-mix',
  craco: '@craco/craco',
  'react-app-rewired': 'react-app-rewired',
};
const IDLE_SECONDS = 45;
const MOST_SECONDS = 900;
const READ_LATER = /\.(?:html?|json|asset\.php|css|[cm]?js)$/;
const PROBE = join(__dirname, 'probe.js');

function causeIn(output: string): string {
  const lines = stripVTControlCharacters(output)
    .split('\n')
    // Only the newer webpack-cli writes this sign, and the two sides' failures are compared.
    .map((line) => line.replace('✖ ', '').trim())
    .filter((line) => line && !line.startsWith('at '));
  const start = lines.findIndex(
    (line) => /error\b|failed|invalid/i.test(line) && !/\bthrow\b|new \w*Error\(/.test(line),
  );
  // Where no line names an error, the reason is in the last words. The first are often warnings.
  return (start < 0 ? lines.slice(-3) : lines.slice(start, start + 3)).join(' ').slice(0, 400);
}

/** Node's own lookup would remember where a link led before the install. */
function commandOf(folder: string | undefined, name: string): string | undefined {
  const { bin } = folder ? readPackage(folder).json : ({} as { bin?: undefined });
  const path = typeof bin === 'string' ? bin : bin?.[name];
  return path && join(folder!, path);
}

const searchPath = (root: string, inEach: string, given: string | undefined): string =>
  [...ancestors(root).map((folder) => join(folder, inEach)), given].filter(Boolean).join(delimiter);

export async function observe(scratch: Scratch, { json }: Site, run: Invocation, old: boolean): Promise<Outcome> {
  const { root } = scratch;
  if (run.own && /webpack-dev-middleware/.test(run.own.text))
    return { failure: 'it starts a server of its own, which init does not run' };
  const tool = TOOLS[run.program] ?? run.program;
  const from = run.own ? root : packageFolderOf(root, tool);
  const command = run.program === 'node' ? [] : [commandOf(packageFolderOf(root, tool), run.program)];
  const bundler = from && packageFolderOf(from, run.program === 'rspack' ? '@rspack/core' : 'webpack');
  if (!bundler || !command.every(Boolean))
    return { failure: `${from && !bundler ? 'webpack' : tool} is not installed` };

  const [report, pulse] = ['report', 'pulse'].map((name) => join(scratch.folder, `probe.${name}`)) as [string, string];
  rmSync(report, { force: true });
  writeFileSync(pulse, '');
  const settings: ProbeSettings = {
    bundler: { name: run.program === 'rspack' ? '@rspack/core' : 'webpack', from },
    scratch: scratch.folder,
    report,
    pulse,
    endsEarly: Boolean(run.own),
  };
  // Older bundlers and loaders hash with MD4, which Node has only on request.
  const legacy = old && '--openssl-legacy-provider';
  const env = {
    ...childEnv(root),
    ...{
      npm_lifecycle_event: run.script,
      npm_package_name: json.name,
      npm_package_version: json.version,
      BROWSER: 'none',
      BROWSERSLIST_IGNORE_OLD_DATA: '1',
    },
    ...run.variables,
    PATH: searchPath(root, 'node_modules/.bin', process.env.PATH),
    // As in the commands that pnpm writes.
    NODE_PATH: searchPath(root, 'node_modules/.pnpm/node_modules', process.env.NODE_PATH),
    NODE_OPTIONS: [run.variables.NODE_OPTIONS, legacy, '--require', JSON.stringify(PROBE)].filter(Boolean).join(' '),
    PREFAB_PROBE: JSON.stringify(settings),
  };
  const earlier = scratch.files();
  const hangs = (seconds: number): boolean =>
    seconds > MOST_SECONDS || Date.now() - statSync(pulse).mtimeMs > IDLE_SECONDS * 1000;
  const { status, output, hung } = await runNode([...(command as string[]), ...run.typed], { cwd: root, env }, hangs);

  const lines = existsSync(report) ? readFileSync(report, 'utf8').trim().split('\n') : [];
  const compilations = lines.map((line) => JSON.parse(line) as CompilationRecord);
  const [error] = compilations.flatMap(({ errors }) => errors);
  if (hung && !compilations.length)
    return { failure: `it hung, and was stopped after ${IDLE_SECONDS} seconds without progress`, hung };
  if (error || (status && !hung) || !compilations.length)
    return { failure: scratch.unmask(causeIn(error ?? output)) || 'it ended without building' };

  const now = scratch.files();
  const assets = compilations.flatMap(({ outDir, assets: names }) => names.map((name) => join(outDir, name)));
  const written = [...[...now.keys()].filter((file) => now.get(file) !== earlier.get(file)), ...assets].filter(isFile);
  return {
    compilations,
    written: new Map(written.map((file) => [file, READ_LATER.test(file) ? readFileSync(file, 'utf8') : ''])),
    present: new Set(now.keys()),
    removed: [...earlier.keys()].filter((file) => !now.has(file)),
  };
}
