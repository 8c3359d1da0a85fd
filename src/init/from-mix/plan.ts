import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { plainError } from '../../shared/errors';
import { findPackage, isOlder } from '../../shared/peers';
import type { Mode } from '../../shared/targets';
import { isFile, relativePath } from '../../shared/util';
import { moveBuilder, type Builder } from '../builder/from-builder';
import { MixMover } from './mix-calls';
import { mayReadNodeEnv } from '../read/old-config';
import { borrowedBy, packagesFor } from '../write/packages';
import { Account, addAccount, type Plan, type Site } from '../plan';
import { Code, codeIn, print, pruned } from '../write/print';
import { recorder } from '../builder/recorder';
import {
  findInvocations,
  flagValue,
  imagined,
  rewriteScripts,
  scriptsOf,
  serves,
  watches,
  type Invocation,
  type Rewrite,
} from '../read/scripts';
import { localFile } from '../source/parse';

const MIX = 'laravel-mix';
/** Mix 6 cannot build with a later webpack. */
const LAST_WEBPACK = '5.99.9';
/** A plugin adds its methods to Mix when it is required. */
const PLUGIN_IMPORT = /^(?:require\(|import )\s*['"](?!\.|laravel-mix['"])[^'"]*mix[^'"]*['"]\s*\)?;?[ \t]*$/gm;

const modeOf = ({ args, variables }: Invocation): Mode =>
  args.includes('--production') || args.includes('-p') || variables.NODE_ENV === 'production'
    ? 'production'
    : 'development';

const mix: Builder = {
  name: MIX,
  modeOf,
  prepare: (text) => text.replace(/^require\(['"]laravel-mix['"]\)/m, 'const mix = $&; mix').replace(PLUGIN_IMPORT, ''),
  standIn: (notes, run, calls) =>
    recorder(notes, calls, (builder) => ({
      // Mix 1 was imported by this name.
      mix: builder,
      inProduction: () => modeOf(run) === 'production',
      then: () => (calls.push({ method: 'then', args: {} }), builder),
    })),
  move(carrier, newDraft, _evaluated, calls) {
    const draft = newDraft();
    draft.options = { entry: undefined, outDir: undefined };
    const mover = new MixMover(carrier, draft);
    for (const call of calls) mover.move(call);
    mover.finish();
    const options = pruned(mover.layer);
    const imports = codeIn(options).flatMap((code) => code.imports);
    const given = Object.keys(options).length ? print(options) : '';
    return [new Code(`laravelMix(${given})`, [['{ laravelMix }', 'webpack-prefab/presets'], ...imports])];
  },
};

/** The same run, in the words of webpack's own command. */
function asWebpack(run: Invocation, readsNodeEnv: boolean): Invocation {
  const passed = run.args.includes('--') ? run.args.slice(run.args.indexOf('--') + 1) : [];
  const args = [
    ...(serves(run) ? ['serve'] : []),
    ...(watches(run) ? ['--watch'] : []),
    ...(run.args.includes('--https') ? ['--server-type', 'https'] : []),
    ...(readsNodeEnv && !run.variables.NODE_ENV ? ['--node-env', modeOf(run)] : []),
    ...passed,
  ];
  return { ...run, program: 'webpack', args };
}

/** Nothing where the project does not use Laravel Mix. */
export async function fromMix(site: Site): Promise<Plan | undefined> {
  const { root, json, bundler } = site;
  const usual = ['js', 'cjs'].map((ending) => join(root, `webpack.mix.${ending}`)).find(isFile);
  // Up to Mix 5, scripts gave webpack a config of Mix's.
  const byWebpack = findInvocations(json.scripts, 'webpack(?:-dev-server)?').filter(({ args }) =>
    args.join().includes(`${MIX}/setup`),
  );
  const runs = [...findInvocations(json.scripts, 'mix'), ...byWebpack];
  if (!runs.length && !(usual && site.declared[MIX])) return undefined;
  const fileOf = (run: Invocation): string => {
    const named = flagValue(run, '--mix-config', '--env.mixfile');
    const file = named ? localFile(join(root, '_'), named) : usual;
    if (!file) throw plainError(`The script "${run.script}" runs Mix, and there is no ${named ?? 'webpack.mix.js'}.`);
    return file;
  };
  for (const run of usual ? [imagined('build', 'mix', '--production'), imagined('dev', 'mix')] : [])
    if (!runs.some((each) => fileOf(each) === usual && modeOf(each) === modeOf(run))) runs.push(run);

  const [account, configs, used] = [new Account(), {} as Plan['configs'], new Set<string>()];
  const rewrites = new Map<Invocation, Rewrite>();
  const files = [...new Set([usual ?? [], ...runs.map(fileOf)].flat())];
  for (const file of files) {
    const own = runs.filter((run) => fileOf(run) === file);
    // Mix sets this variable for its file.
    const evaluated = own.map((run) => ({ ...run, variables: { ...run.variables, NODE_ENV: modeOf(run) } }));
    const label =
      basename(file)
        .replace(/\bwebpack\b|\bmix\b|\.c?js$/g, '')
        .replace(/^\W+|\W+$/g, '') || 'other';
    const moved = await moveBuilder(
      site,
      file,
      evaluated,
      mix,
      file === files[0] ? undefined : `${bundler}.${label}.config`,
    );
    configs[moved.name] = moved.text;
    addAccount(account, moved.account);
    for (const name of moved.used) used.add(name);
    own.forEach((run, index) =>
      rewrites.set(asWebpack(run, mayReadNodeEnv(site, moved.text)), moved.rewriteOf(evaluated[index]!)),
    );
    for (const plugin of readFileSync(file, 'utf8').match(PLUGIN_IMPORT) ?? [])
      account.left.add(
        `The Mix plugin ${/['"](.*)['"]/.exec(plugin)![1]}. Merge the webpack plugin or rule that it stands for.`,
      );
  }
  account.carried.add('the conventions of Laravel Mix, through laravelMix()');
  const texts = Object.values(configs).join('\n');
  const installed = findPackage(root, 'webpack')?.json.version;
  return {
    found: `a Laravel Mix file: ${files.map((file) => relativePath(root, file)).join(', ')}`,
    configs,
    scripts: rewriteScripts(json.scripts, [...rewrites.keys()], {
      bundler,
      left: account.left,
      rewriteOf: (run) => rewrites.get(run)!,
    }),
    packages: { buffer: '^6.0.3', process: '^0.11.10', ...borrowedBy(site, texts), ...packagesFor(site, used, texts) },
    oldPackages: installed && isOlder(LAST_WEBPACK, installed) ? { webpack: LAST_WEBPACK } : undefined,
    retired: files.map((file) => relativePath(root, file)),
    moved: scriptsOf(runs),
    regroupsEntries: true,
    account,
  };
}
