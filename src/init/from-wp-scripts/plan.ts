import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { glob } from '../../shared/glob';
import { isOlder } from '../../shared/peers';
import { escapeRegExp, relativePath } from '../../shared/util';
import { finishConfig, plainConfig } from '../write/config-file';
import { configName, defaultConfigs, mayReadNodeEnv } from '../read/old-config';
import { borrowedBy, formatOf, SVGR } from '../write/packages';
import { Account, type Plan, type Site } from '../plan';
import { printCalls, type Call } from '../write/print';
import {
  findInvocations,
  flagValue,
  imagined,
  replaceCommands,
  rewriteScripts,
  scriptsOf,
  type Invocation,
} from '../read/scripts';
import { localFile, parseSource, withImportReplaced } from '../source/parse';
import { sweep } from '../source/sweep';
import { asWebpack, callsFor, commandOf } from './wp-scripts-flags';

const PACKAGE = '@wordpress/scripts';
const DEFAULT_CONFIG = String.raw`['"]@wordpress/scripts/config/webpack\.config(?:\.js)?['"]`;
const ENTRY_HELPER =
  /const \{\s*getWebpackEntryPoints,?\s*\} = require\(\s*['"]@wordpress\/scripts\/utils[^'"]*['"]\s*\)/;

/** The packages of the default plugins, with the names that ours have. */
const PLUGINS = {
  RtlCssPlugin: 'rtlcss-webpack-plugin',
  CopyPlugin: 'copy-webpack-plugin',
  DependencyExtractionWebpackPlugin: 'dependency-extraction-webpack-plugin',
};

/** Ours are of other classes, so a config that picks one by `instanceof` must go by its name. */
const byName = (text: string): string =>
  text.replace(/([\w$]+)\s+instanceof\s+([\w$]+)/g, (all, plugin: string, variable: string) => {
    const from = new RegExp(String.raw`\b${escapeRegExp(variable)}\s*(?:=\s*require\(|from)\s*['"]([^'"]+)`).exec(
      text,
    )?.[1];
    const name = Object.entries(PLUGINS).find(([, each]) => from?.includes(each))?.[0];
    return name ? `(${plugin}.constructor.name === '${name}')` : all;
  });

/** A config that spreads the default one stays as it is, and gets ours in its place. */
function withOurDefault(site: Site, file: string, calls: Call[], left: Set<string>): string {
  const ours = printCalls(calls);
  const given = readFileSync(file, 'utf8');
  // Older versions of the helper take no argument, and give the entries at once.
  const takesType = /getWebpackEntryPoints\(\s*['"]/.test(given);
  const entries = takesType ? "(type) => wordpress({ modules: type === 'module' }).entry" : 'wordpress().entry';
  const text = withImportReplaced(given, DEFAULT_CONFIG, ours).replace(
    ENTRY_HELPER,
    `const getWebpackEntryPoints = ${entries}`,
  );
  const source = sweep(parseSource(file, given), byName(text));
  if (new RegExp(`['"]${PACKAGE}`).test(source.text))
    left.add(`What ${relativePath(site.root, file)} still imports from ${PACKAGE}.`);
  return finishConfig(source, { format: formatOf(site, source), bundler: site.bundler, left: [], calls });
}

/** Nothing where the project is not built by @wordpress/scripts. */
export function fromWpScripts(site: Site): Plan | undefined {
  const { root, json, bundler, declared, find } = site;
  const all = findInvocations(json.scripts, 'wp-scripts');
  const runs = all.filter((run) => /^(?:build|start)$/.test(commandOf(run)));
  const [usual] = defaultConfigs(root);
  const spreads = (file: string): boolean => new RegExp(DEFAULT_CONFIG).test(readFileSync(file, 'utf8'));
  const fileOf = (run: Invocation): string | undefined =>
    flagValue(run, '--config') ? localFile(join(root, '_'), flagValue(run, '--config')!) : usual;
  const account = new Account();
  const moving = runs.filter((run) => !fileOf(run) || spreads(fileOf(run)!));
  if (!moving.length && !(usual && spreads(usual))) return undefined;
  if (!moving.length) moving.push(imagined('build', 'wp-scripts', 'build'));

  // Scripts whose flags ask for another build get a config each.
  const names = new Map<string, string>();
  const configs: Plan['configs'] = {};
  const rewrites = new Map<Invocation, { mode: 'development' | 'production'; config?: string }>();
  for (const run of moving.toSorted((a, b) => Number(b.script === 'build') - Number(a.script === 'build'))) {
    const [file, calls] = [fileOf(run), callsFor(run)];
    const key = `${file} ${printCalls(calls)}`;
    if (!names.has(key)) {
      const format = file ? formatOf(site, parseSource(file, readFileSync(file, 'utf8'))) : 'esm';
      const stem = names.size ? `${bundler}.${run.script.replace(/\W+/g, '-')}.config` : undefined;
      const name =
        file && file !== usual && ![...names.values()].includes(relativePath(root, file))
          ? relativePath(root, file)
          : configName(site, format, stem);
      names.set(key, name);
      configs[name] = file
        ? withOurDefault(site, file, calls, account.left)
        : plainConfig(calls, { format, bundler, left: [] });
    }
    const name = names.get(key)!;
    const mode =
      (flagValue(run, '--mode') ?? run.variables.NODE_ENV ?? (commandOf(run) === 'build' && 'production')) ===
      'production'
        ? 'production'
        : 'development';
    rewrites.set(asWebpack(run, mayReadNodeEnv(site, configs[name]!)), {
      mode,
      config: name.startsWith(`${bundler}.config.`) ? undefined : name,
    });
  }

  const built = rewriteScripts(json.scripts, [...rewrites.keys()], {
    bundler,
    left: account.left,
    rewriteOf: (run) => rewrites.get(run)!,
  });
  // Without a server of WordPress's there is no page to serve.
  for (const name of Object.keys(built)) if (!json.scripts?.[name] && /(?:^|:)dev$/.test(name)) delete built[name];
  const scripts = { ...json.scripts, ...built };
  const manifests = findInvocations(scripts, 'wp-scripts').filter((run) => commandOf(run) === 'build-blocks-manifest');
  const changed = replaceCommands(scripts, manifests, (_, text) =>
    text.replace(/^.*?build-blocks-manifest/, 'webpack-prefab blocks-manifest'),
  );
  const staying = scriptsOf(all.filter((run) => !moving.includes(run) && commandOf(run) !== 'build-blocks-manifest'));
  if (staying.length)
    account.left.add(`These scripts, which stay as they are and still need ${PACKAGE}: ${staying.join(', ')}.`);
  const browsers = [
    JSON.stringify(json),
    ...glob(root, ['.browserslistrc', 'browserslist']).map((file) => readFileSync(join(root, file), 'utf8')),
  ];
  const extended =
    browsers
      .join()
      .match(/(?<=\bextends )[@\w./-]+/g)
      ?.map((name) => `require('${name}')`) ?? [];
  account.carried.add(`the conventions of ${PACKAGE}, through wordpress()`);
  if (isOlder(declared[PACKAGE] ?? '28', '28'))
    account.replaced.add('JSX, through the script react-jsx-runtime, which WordPress has from version 6.6 on');
  return {
    found: `a project that ${PACKAGE} builds`,
    configs,
    scripts: { ...built, ...changed },
    packages: {
      '@wordpress/dependency-extraction-webpack-plugin': '^6.0.0',
      rtlcss: '^4.3.0',
      ...(find(/\bReactComponent\b/) && SVGR),
      ...borrowedBy(site, [...Object.values(configs), ...extended].join('\n')),
    },
    retired: [],
    moved: scriptsOf(moving),
    unscripted: moving.find(({ start }) => start < 0),
    // Its versions differ in whether an entry lists these.
    incidental: /-rtl\.css$/,
    account,
  };
}
