import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { isOlder } from '../../shared/peers';
import { relativePath } from '../../shared/util';
import { finishConfig, plainConfig } from './config-file';
import { configName, defaultConfigs, mayReadNodeEnv } from './old-config';
import { borrowedBy, formatOf } from './packages';
import { Account, type Plan, type Site } from './plan';
import { Code, print, printCalls, pruned, type Call, type Tree } from './print';
import {
  findInvocations,
  flagValue,
  imagined,
  replaceCommands,
  rewriteScripts,
  scriptsOf,
  serves,
  type Invocation,
} from './scripts';
import { localFile, parseSource } from './source/parse';

const PACKAGE = '@wordpress/scripts';
const OWN_FLAG = /^--(?:webpack-|source-path|output-path|experimental-modules|blocks-manifest|no-watch|hot|config$)/;
const TAKES_VALUE =
  /^--(?:webpack-src-dir|webpack--devtool|source-path|output-path|config|env|mode|port|host|devtool)$/;
const DEFAULT_CONFIG = String.raw`['"]@wordpress/scripts/config/webpack\.config(?:\.js)?['"]`;
const ENTRY_HELPER =
  /const \{\s*getWebpackEntryPoints,?\s*\} = require\(\s*['"]@wordpress\/scripts\/utils[^'"]*['"]\s*\)/;

const commandOf = ({ args }: Invocation): string => args[0] ?? '';
const isValue = (args: string[], index: number): boolean => TAKES_VALUE.test(args[index - 1] ?? '');

/** The calls of `createConfig` that build what one run's flags ask for. */
function callsFor(run: Invocation): Call[] {
  const { args, variables } = run;
  const has = (flag: string, variable: string): true | undefined =>
    args.includes(flag) || Boolean(variables[variable]) || undefined;
  const folder = (path: string | undefined, usual: string): string | undefined =>
    path === undefined || posix.join(path, '.') === usual ? undefined : posix.join(path, '.');
  const source = folder(flagValue(run, '--source-path', '--webpack-src-dir') ?? variables.WP_SOURCE_PATH, 'src');
  const externals = has('--webpack-no-externals', 'WP_NO_EXTERNALS') && false;
  const files = args.filter((arg, index) => index && !arg.startsWith('-') && !isValue(args, index));
  const entry = files.map((arg) => {
    const [name, path] = arg.includes('=') ? arg.split('=') : [posix.parse(arg).name, arg];
    return [name, `./${posix.join(flagValue(run, '--source-path', '--webpack-src-dir') ?? '', path!)}`];
  });
  const common = {
    outDir: folder(flagValue(run, '--output-path'), 'build'),
    devtool: flagValue(run, '--webpack--devtool'),
  };
  const call = (given: Tree, options: Tree): Call => {
    const text = Object.keys(pruned(given)).length ? print(pruned(given)) : '';
    const layers = [new Code(`wordpress(${text})`, [['{ wordpress }', 'webpack-prefab/presets']])];
    return { layers, options: pruned(options), webpack: {} };
  };
  const copyPhp = has('--webpack-copy-php', 'WP_COPY_PHP_FILES_TO_DIST');
  const blocksManifest = has('--blocks-manifest', 'WP_BLOCKS_MANIFEST');
  return [
    call({ source, copyPhp, blocksManifest, externals }, { entry: Object.fromEntries(entry), ...common }),
    ...(has('--experimental-modules', 'WP_EXPERIMENTAL_MODULES')
      ? [call({ source, externals, modules: true }, common)]
      : []),
  ];
}

/** The same run, in the words of webpack's own command. */
function asWebpack(run: Invocation, readsNodeEnv: boolean): Invocation {
  const { args } = run;
  const starts = commandOf(run) === 'start';
  const passed = args.filter((arg, index) =>
    isValue(args, index) ? !OWN_FLAG.test(args[index - 1]!) : arg.startsWith('-') && !OWN_FLAG.test(arg),
  );
  const own = [
    ...(serves(run) ? ['serve'] : []),
    ...(starts && !args.includes('--no-watch') ? ['--watch'] : []),
    ...(args.includes('--webpack-bundle-analyzer') ? ['--env', 'preset=analyze'] : []),
    ...(readsNodeEnv && !starts && !run.variables.NODE_ENV ? ['--node-env', 'production'] : []),
  ];
  return { ...run, program: 'webpack', args: [...own, ...passed] };
}

/** A config that spreads the default one stays as it is, and gets ours in its place. */
function withOurDefault(site: Site, file: string, calls: Call[], left: Set<string>): string {
  const ours = printCalls(calls, calls.length > 1);
  // Older versions of the helper take no argument, and give the entries at once.
  const takesType = /getWebpackEntryPoints\(\s*['"]/.test(readFileSync(file, 'utf8'));
  const entries = takesType ? "(type) => wordpress({ modules: type === 'module' }).entry" : 'wordpress().entry';
  const text = readFileSync(file, 'utf8')
    .replace(new RegExp(String.raw`require\(\s*${DEFAULT_CONFIG}\s*\)`, 'g'), () => ours)
    .replace(
      new RegExp(String.raw`import (\w+) from ${DEFAULT_CONFIG}`),
      (_, name: string) => `const ${name} = ${ours}`,
    )
    .replace(ENTRY_HELPER, `const getWebpackEntryPoints = ${entries}`);
  if (new RegExp(`['"]${PACKAGE}`).test(text))
    left.add(`What ${relativePath(site.root, file)} still imports from ${PACKAGE}.`);
  const source = parseSource(file, text);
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
    const key = `${file} ${printCalls(calls, true)}`;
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
      (run.variables.NODE_ENV ?? (commandOf(run) === 'build' && 'production')) === 'production'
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
  account.carried.add(`the conventions of ${PACKAGE}, through wordpress()`);
  if (isOlder(declared[PACKAGE] ?? '28', '28'))
    account.replaced.add('JSX, through the script react-jsx-runtime, which WordPress has from version 6.6 on');
  return {
    found: `a project that ${PACKAGE} builds`,
    configs,
    scripts: { ...built, ...changed },
    packages: {
      rtlcss: '^4.3.0',
      ...(find(/\bReactComponent\b/) && { '@svgr/core': '^8.1.0', '@svgr/plugin-jsx': '^8.1.0' }),
      ...borrowedBy(site, Object.values(configs).join('\n')),
    },
    retired: [],
    moved: scriptsOf(moving),
    account,
  };
}
