import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, dirname, join, resolve } from 'node:path';
import { load } from 'js-yaml';
import { glob } from '../../shared/glob';
import { readPackage, type PackageJson } from '../../shared/packages';
import { findPackage, isOlder } from '../../shared/peers';
import { ancestors, escapeRegExp, isFile, relativePath } from '../../shared/util';
import { packageFolderOf } from '../../shared/workspace';
import { LOADERS } from '../from-webpack/loaders';
import { defaultConfigs } from '../read/old-config';
import type { Format, Plan, Site } from '../plan';
import { MINIFIERS, REPLACED_PLUGINS } from '../from-webpack/plugins';
import { TYPESCRIPT, type Source } from '../source/parse';

const NEWEST_TOOLS = { 'webpack-cli': '^8.0.0', 'webpack-dev-server': '^6.2.0' };
const NODE_FOR_NEWEST = '22.18';
const BUNDLERS = {
  // webpack-cli 7.3 depends on rechoir 1, which warns on Node 20.
  webpack: { webpack: '^5.114.2', 'webpack-cli': '~7.2.3', 'webpack-dev-server': '^5.2.7' },
  rspack: { '@rspack/core': '^2.3.7', '@rspack/cli': '^2.3.7', '@rspack/dev-server': '^2.0.0' },
};
export const SVGR = { '@svgr/core': '^8.1.0', '@svgr/plugin-jsx': '^8.1.0' };
const OLD_TOOLS = [
  'html-webpack-plugin',
  'copy-webpack-plugin',
  'webpack-merge',
  'react-scripts',
  'laravel-mix',
  '@wordpress/scripts',
  '@symfony/webpack-encore',
  'node-sass',
  'sass',
  'autoprefixer',
  'postcss',
  'react-refresh',
  'webpack-notifier',
  '@vue/compiler-sfc',
];
const BABEL_PART = /^@babel\/(?:core|preset-|plugin-)/;
/** The preset runs the project's own copy of these. */
const PEERS = ['vue-loader', 'less-loader'];

/**
 * From version 8 on, webpack-cli leaves a TypeScript config to Node, and needs webpack-dev-server 6. A project that is on 7 or
 * later stays where it is. Any other gets the newest that the running Node supports.
 */
export function getsCli8({ bundler, declared }: Site): boolean {
  const major = Number(/^[\s^~>=v]*(\d+)/.exec(declared['webpack-cli'] ?? '')?.[1]);
  return bundler === 'webpack' && (major >= 7 ? major >= 8 : !isOlder(process.versions.node, NODE_FOR_NEWEST));
}

/** Text that is kept as it was written only runs in the kind of file that it came from. */
export function formatOf(site: Site, { path, esm }: Source): Format {
  if (TYPESCRIPT.test(path)) return getsCli8(site) ? 'mts' : 'ts';
  return esm ? 'esm' : 'cjs';
}

export const isReplacedPackage = (name: string): boolean =>
  name in LOADERS || [...REPLACED_PLUGINS, ...MINIFIERS, ...OLD_TOOLS].includes(name);

/** The one that the old build checked types with, though only another package has brought it. */
function typescriptIn(root: string): string | undefined {
  const folder = packageFolderOf(root, 'typescript');
  return folder && readPackage(folder).json.version;
}

/** The optional peers that the new config needs, given the loaders that the old one had. */
export function packagesFor({ root, declared }: Site, used: Set<string>, config: string): Record<string, string> {
  return {
    ...(used.has('vue-loader') && !isOlder(declared.vue ?? '3', '3') && { vue: '^3.4.0', 'vue-loader': '^17.4.2' }),
    ...(used.has('less-loader') && { less: '^4.2.0', 'less-loader': '^12.2.0' }),
    ...(config.includes('polyfills: true') && { 'core-js': '^3.30.0' }),
    ...(config.includes('typeCheck') && !declared.typescript && { typescript: `~${typescriptIn(root) ?? '5.9.0'}` }),
  };
}

/** The packages that a config imports, and that only the old tool has brought along. */
export function borrowedBy({ root, declared }: Site, config: string): Record<string, string> {
  const imported = [...config.matchAll(/(?:\brequire\(\s*|\bfrom )['"]((?:@[\w.-]+\/)?\w[\w.-]*)['"/]/g)].map(
    ([, name]) => name!,
  );
  const lacking = imported.filter(
    (name) => !declared[name] && !isBuiltin(name) && !/^(?:webpack|webpack-prefab|@rspack\/core)$/.test(name),
  );
  return Object.fromEntries(
    lacking.map((name) => [name, findPackage(root, name)?.json.version?.replace(/^/, '^') ?? '*']),
  );
}

/** This very copy, as its installer was asked for it: a version, a tarball or a git URL. */
function ownSpecifier(root: string): string {
  const { folder, json } = readPackage(__dirname);
  const fromFolder = (path: string): string => `file:${relativePath(root, path)}`;
  if (basename(dirname(folder)) !== 'node_modules')
    return folder.includes('.zip') ? `^${json.version}` : fromFolder(folder);
  const installer = dirname(dirname(folder));
  const { dependencies, devDependencies } = isFile(join(installer, 'package.json'))
    ? readPackage(installer).json
    : ({} as PackageJson);
  const asked = { ...dependencies, ...devDependencies }['webpack-prefab'] ?? '';
  if (asked.startsWith('file:')) return fromFolder(resolve(installer, asked.slice('file:'.length)));
  return /^[\w+]+:/.test(asked) ? asked : `^${json.version}`;
}

/** What npm, Yarn and pnpm each let a project force. */
export function overridesOf(json: PackageJson): Record<string, unknown>[] {
  const { overrides, resolutions, pnpm } = json as Record<string, Record<string, unknown> | undefined>;
  return [overrides, resolutions, pnpm?.overrides as typeof overrides].map((each) => each ?? {});
}

/** The range that pnpm's `catalog:` or `catalog:NAME` stands for. */
function inCatalog({ root, declared }: Site, name: string): string {
  type Catalog = Record<string, string | number> | undefined;
  const file = ancestors(root)
    .map((folder) => join(folder, 'pnpm-workspace.yaml'))
    .find(isFile);
  const { catalog, catalogs } = Object(file && load(readFileSync(file, 'utf8'))) as {
    catalog: Catalog;
    catalogs?: Record<string, Catalog>;
  };
  const chosen = declared[name]!.slice('catalog:'.length) || 'default';
  return String((catalogs?.[chosen] ?? catalog)?.[name] ?? '0');
}

/** The ranges to add or to raise. */
export function packagesToSet(site: Site, plan: Plan): Record<string, string> {
  const { root, declared, bundler } = site;
  const needsLoader =
    Object.keys(plan.configs).some((name) => name.endsWith('ts')) && bundler === 'webpack' && !getsCli8(site);
  const needed = {
    ...BUNDLERS[bundler],
    ...(getsCli8(site) && NEWEST_TOOLS),
    ...(needsLoader && { tsx: '^4.20.0' }),
    ...plan.packages,
  };
  const versionOf = (name: string): string =>
    declared[name]?.startsWith('catalog:') ? inCatalog(site, name) : declared[name]!;
  const isHeldBack = (name: string, range: string): boolean =>
    overridesOf(site.json).some((each) => typeof each[name] === 'string' && isOlder(each[name], range));
  const lacking = Object.entries(needed).filter(
    ([name, range]) =>
      !plan.held?.includes(name) && (!declared[name] || isOlder(versionOf(name), range) || isHeldBack(name, range)),
  );
  return {
    ...(!declared['webpack-prefab'] && { 'webpack-prefab': ownSpecifier(root) }),
    ...Object.fromEntries(lacking),
  };
}

/** Packages of the old build that nothing which stays mentions, and that no package which stays works with. */
export function packagesThatCanGo(site: Site, plan: Plan): string[] {
  const { root, json, declared, bundler } = site;
  const [main] = Object.keys(plan.configs);
  // The old text of any config but the main one counts too, since other tools may have been given its rules.
  const gone = [
    ...plan.retired,
    ...Object.keys({ ...plan.files, ...plan.edited }),
    main,
    ...(plan.moved.length ? defaultConfigs(root).map((file) => basename(file)) : []),
  ];
  const others = glob(root, [
    '.*rc*',
    '{*,*/*,*/*/*,.storybook/*}.{js,cjs,mjs,ts,cts,mts}',
    '!{src,dist,build}/*/**',
    '!**/*.old*.*',
  ])
    .filter((file) => !gone.includes(file))
    .map((file) => readFileSync(join(root, file), 'utf8'));
  const { dependencies: _, devDependencies: __, scripts, ...settings } = json;
  const commands = Object.values({ ...scripts, ...plan.scripts, eject: '' })
    .join('\n')
    .replace(/\bencore\b/, '@symfony/webpack-encore')
    .replace(/\bwp-scripts\b/, '@wordpress/scripts')
    .replace(/(?<![\w.-])mix\b/, 'laravel-mix');
  const mentions = [
    ...Object.values({ ...plan.configs, ...plan.edited }),
    ...others,
    commands,
    JSON.stringify(settings),
  ].join('\n');
  const keepsBabel =
    /babel-(?:loader|jest|node)|@babel\/|\bjest\b|\bbabel\b[:\s"]/.test(mentions) ||
    glob(root, ['.babelrc*', 'babel.config.*']).length > 0;
  const isUnused = (name: string): boolean => {
    if (bundler === 'rspack' && name in BUNDLERS.webpack)
      return name !== 'webpack' && !/\bwebpack(?:-dev-server)?\s/.test(`${commands}\n`);
    if (BABEL_PART.test(name)) return !keepsBabel;
    const named = new RegExp(`(?<![\\w./-])${escapeRegExp(name)}(?![\\w-])`);
    return (
      isReplacedPackage(name) &&
      !PEERS.includes(name) &&
      !named.test(mentions) &&
      !site.find(new RegExp(`['"!]${escapeRegExp(name)}[!?]`))
    );
  };
  const staying = Object.keys(declared).filter((name) => !isUnused(name) && !(name in BUNDLERS.webpack));
  const peers = staying.flatMap((name) => {
    const installed = Object.keys(findPackage(root, name)?.json.peerDependencies ?? {});
    return name === 'sass-loader'
      ? ['sass', 'node-sass']
      : [...installed, ...(/postcss/.test(name) ? ['postcss'] : [])];
  });
  return Object.keys(declared).filter((name) => isUnused(name) && !peers.includes(name));
}
