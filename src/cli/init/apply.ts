import { copyFileSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { sync as spawnSync } from 'cross-spawn';
import { packageManager, type PackageJson } from '../../shared/packages';
import { findCommand, findPackage, isOlder } from '../../shared/peers';
import { isFile } from '../../shared/util';
import { asideName, defaultConfigs } from './old-config';
import { isReplacedPackage, packagesToSet } from './packages';
import type { Plan, Site } from './plan';

/** What is about to change on disk, by absolute path. */
export interface Changes {
  configFile: string;
  packages: Record<string, string>;
  /** The old files, each with the name that it is kept under. */
  aside: Map<string, string>;
  write: Map<string, string>;
}

function configName({ bundler, json }: Site, { format }: Plan): string {
  const endings =
    json.type === 'module'
      ? { ts: 'ts', mts: 'ts', esm: 'js', cjs: 'cjs' }
      : { ts: 'ts', mts: 'mts', esm: 'mjs', cjs: 'js' };
  return `${bundler}.config.${endings[format]}`;
}

/** With the indentation and the line ends that it had. */
function newPackageJson(site: Site, plan: Plan, packages: Record<string, string>, old: string): string {
  const json: PackageJson = old ? structuredClone(site.json) : ({ private: true } as PackageJson);
  json.scripts = { ...json.scripts, ...plan.scripts };
  for (const [name, range] of Object.entries(packages)) {
    const list = json.dependencies?.[name] ? 'dependencies' : 'devDependencies';
    json[list] = Object.fromEntries(
      Object.entries({ ...json[list], [name]: range }).sort(([a], [b]) => a.localeCompare(b, 'en')),
    );
  }
  const text = `${JSON.stringify(json, null, /^[ \t]+(?=")/m.exec(old)?.[0] ?? 2)}\n`;
  return old.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text;
}

export function changesFor(site: Site, plan: Plan): Changes {
  const manifest = join(site.root, 'package.json');
  const old = isFile(manifest) ? readFileSync(manifest, 'utf8') : '';
  const packages = packagesToSet(site, plan);
  const configFile = join(site.root, configName(site, plan));
  const starters = Object.entries(plan.files ?? {}).map(([path, text]) => [join(site.root, path), text] as const);
  return {
    configFile,
    packages,
    aside: new Map([...defaultConfigs(site.root), ...(old ? [manifest] : [])].map((file) => [file, asideName(file)])),
    write: new Map([[configFile, plan.config], ...starters, [manifest, newPackageJson(site, plan, packages, old)]]),
  };
}

export function writeChanges({ aside, write }: Changes): void {
  for (const [file, name] of aside) (write.has(file) ? copyFileSync : renameSync)(file, name);
  for (const [file, text] of write) {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  }
}

/** Gives the command that failed, if one did, and whether npm had to be forced. */
export function install(root: string): { failed?: string; forced: boolean } {
  const manager = packageManager(root);
  // In CI, pnpm and Yarn would refuse to change their lock file. NODE_ENV=production would leave the build's packages out.
  const env = { ...process.env, NODE_ENV: undefined, YARN_ENABLE_IMMUTABLE_INSTALLS: 'false' };
  const run = (...flags: string[]): string | undefined => {
    process.stdout.write(`Running ${[manager, 'install', ...flags].join(' ')}\n`);
    const { status, stdout, stderr, error } = spawnSync(manager, ['install', ...flags], {
      cwd: root,
      env,
      encoding: 'utf8',
      maxBuffer: Infinity,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    return status === 0 ? undefined : [stdout, stderr, error?.message].join('');
  };
  let failure = manager === 'pnpm' ? run('--no-frozen-lockfile') : run();
  // The old build's packages may ask for an older webpack.
  const forced = manager === 'npm' && Boolean(failure?.includes('ERESOLVE'));
  if (forced) failure = run('--force');
  if (failure !== undefined) process.stderr.write(`${failure.trim().split('\n').slice(-25).join('\n')}\n`);
  return { failed: failure === undefined ? undefined : `${manager} install`, forced };
}

/** Whether a build can be tried without an install. */
export function isInstalled({ root, declared }: Site, { packages }: Changes): boolean {
  return Object.entries({ ...declared, ...packages }).every(([name, range]) => {
    const version = findPackage(root, name)?.json.version;
    return isReplacedPackage(name) && !packages[name]
      ? true
      : version !== undefined && !(packages[name] && isOlder(version, range));
  });
}

/** Runs the bundler itself, since a build script may also deploy. */
export function build(
  { root, bundler }: Site,
  { build: { variables, args } = { variables: {}, args: [] } }: Plan,
): boolean {
  const script =
    bundler === 'rspack' ? findCommand(root, '@rspack/cli', 'rspack') : findCommand(root, 'webpack', 'webpack');
  const all = ['build', '--mode', 'production', ...args];
  const options = {
    cwd: root,
    env: { ...process.env, ...variables },
    stdio: ['ignore', 'inherit', 'inherit'] as ('ignore' | 'inherit')[],
  };
  const underPnp = isFile(join(root, '.pnp.cjs')) || !script;
  const result = underPnp
    ? spawnSync('yarn', [bundler, ...all], options)
    : spawnSync(process.execPath, [script, ...all], options);
  return result.status === 0;
}
