// A Mix file stays, and runs at each build. It only gets another `mix`.

import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { plainError } from '../../shared/errors';
import { findPackage, isOlder } from '../../shared/peers';
import type { Mode } from '../../shared/targets';
import { isFile, NODE_MODULES, relativePath } from '../../shared/util';
import { Account, type Plan, type Site } from '../plan';
import { asideName, configName, defaultConfigs } from '../read/old-config';
import {
  findInvocations,
  flagValue,
  imagined,
  rewriteScripts,
  scriptsOf,
  serves,
  watches,
  type Invocation,
} from '../read/scripts';
import { localFile, localImports, parseSource } from '../source/parse';
import { withMovedRequests } from '../source/relocate';
import { exporting } from '../write/config-file';
import { borrowedBy, packagesFor } from '../write/packages';
import { quote } from '../write/print';

const MIX = 'laravel-mix';
/** Mix 6 cannot build with a later webpack. */
const LAST_WEBPACK = '5.99.9';
const MIX_IMPORT = /(?<=(?:\brequire\(\s*|\bfrom\s*)['"`])laravel-mix(?=['"`])/g;
const LOADERS = { 'less-loader': /\.less\(/, 'vue-loader': /\.vue\(/ };

const modeOf = ({ args, variables }: Invocation): Mode =>
  args.includes('--production') || args.includes('-p') || variables.NODE_ENV === 'production'
    ? 'production'
    : 'development';

/** The same run, in the words of webpack's own command. */
function asWebpack(run: Invocation): Invocation {
  const passed = run.args.includes('--') ? run.args.slice(run.args.indexOf('--') + 1) : [];
  const args = [
    ...(serves(run) ? ['serve'] : []),
    ...(watches(run) ? ['--watch'] : []),
    ...(run.args.includes('--https') ? ['--server-type', 'https'] : []),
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
  const files = [...new Set([usual ?? [], ...runs.map(fileOf)].flat())];
  const format = json.type === 'module' ? 'esm' : 'cjs';
  const nameOf = (file: string): string => {
    const label = basename(file)
      .replace(/\bwebpack\b|\bmix\b|\.c?js$/g, '')
      .replace(/^\W+|\W+$/g, '');
    return configName(site, format, file === files[0] ? undefined : `${bundler}.${label || 'other'}.config`);
  };
  const importing = (name: string, from: string): string =>
    format === 'cjs' ? `const { ${name} } = require('${from}');\n` : `import { ${name} } from '${from}';\n`;
  const head =
    importing('createConfig', `webpack-prefab${bundler === 'rspack' ? '/rspack' : ''}`) +
    importing('fromMixFile', 'webpack-prefab/presets');
  const configs = files.map(
    (file) =>
      [
        nameOf(file),
        `${head}\n${exporting(format)} fromMixFile(createConfig, ${quote(relativePath(root, file))});\n`,
      ] as const,
  );

  // A file that the Mix file imports may be where a new config goes, and is then read under the name that it is kept by.
  const sources = new Map(files.map((file) => [file, readFileSync(file, 'utf8')]));
  for (const [file, text] of sources)
    for (const each of localImports(file, text).filter((path) => /\.[cm]?js$/.test(path) && !NODE_MODULES.test(path)))
      sources.set(each, readFileSync(each, 'utf8'));
  const aside = (file: string): string => (defaultConfigs(root).includes(file) ? asideName(file) : file);
  const edited = [...sources].flatMap(([file, text]) => {
    const source = parseSource(file, text.replace(MIX_IMPORT, 'webpack-prefab/mix'));
    const changed = withMovedRequests(source, aside).text;
    return changed === parseSource(file, text).text || aside(file) !== file
      ? []
      : [[relativePath(root, file), changed] as const];
  });
  const all = [...sources.values()].join('\n').replace(/^\s*\/\/.*/gm, '');
  if (/\.vue\(/.test(all) && isOlder(site.declared.vue ?? '3', '3'))
    throw plainError('This project has Vue 2, which webpack-prefab does not compile. Move to Vue 3 first.');
  const account = new Account();
  account.carried.add(
    `${files.map((file) => relativePath(root, file)).join(', ')}, which goes on running at each build`,
  );
  if (/\.browserSync\(/.test(all))
    account.left.add('browserSync(). Run browser-sync beside the watch script, or use the dev server.');

  const { [MIX]: _, ...borrowed } = borrowedBy(site, all);
  const used = Object.entries(LOADERS).flatMap(([name, call]) => (call.test(all) ? name : []));
  const rewrites = new Map(
    runs.map((run) => [
      asWebpack(run),
      { mode: modeOf(run), config: fileOf(run) === files[0] ? undefined : nameOf(fileOf(run)) },
    ]),
  );
  const installed = findPackage(root, 'webpack')?.json.version;
  return {
    found: `a Laravel Mix file: ${files.map((file) => relativePath(root, file)).join(', ')}`,
    configs: Object.fromEntries(configs),
    edited: Object.fromEntries(edited),
    scripts: rewriteScripts(json.scripts, [...rewrites.keys()], {
      bundler,
      left: account.left,
      rewriteOf: (run) => rewrites.get(run)!,
    }),
    packages: {
      buffer: '^6.0.3',
      process: '^0.11.10',
      ...borrowed,
      ...packagesFor(site, new Set(used), /\.ts\(/.test(all) ? 'typeCheck' : ''),
    },
    oldPackages: installed && isOlder(LAST_WEBPACK, installed) ? { webpack: LAST_WEBPACK } : undefined,
    retired: [],
    moved: scriptsOf(runs),
    unscripted: imagined('build', 'mix', '--production'),
    regroupsEntries: true,
    // Mix gives code Node's globals, whether it asks for them or not.
    incidental: /^node_modules\/(?:process|buffer|base64-js|ieee754|isarray)\//,
    account,
  };
}
