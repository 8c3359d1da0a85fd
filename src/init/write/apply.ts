import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { plainError } from '../../shared/errors';
import type { PackageJson } from '../../shared/packages';
import { findPackage, isOlder } from '../../shared/peers';
import { isPlainObject } from '../../shared/schema';
import { isFile, realPath, relativePath } from '../../shared/util';
import { asideName } from '../read/old-config';
import { isReplacedPackage, overridesOf, packagesToSet } from './packages';
import type { Plan, Site } from '../plan';
import { replacedConfigs, scriptsFollowingConfigs } from './staying';

/** What is about to change on disk, by path from the root. */
export interface Changes {
  scripts: Record<string, string>;
  packages: Record<string, string>;
  /** The old files, each with the name that it is kept under. */
  aside: Map<string, string>;
  /** package.json is last, so that it tells a finished run from one that was stopped. */
  write: Map<string, string>;
}

/** With the indentation and the line ends that it had. */
function newPackageJson(
  site: Site,
  { settings = {} }: Plan,
  { scripts, packages }: Pick<Changes, 'scripts' | 'packages'>,
  old: string,
): string {
  const json: PackageJson = old ? structuredClone(site.json) : ({ private: true } as PackageJson);
  const keys = json as Record<string, unknown>;
  for (const [key, value] of Object.entries(settings))
    keys[key] = isPlainObject(value) && isPlainObject(keys[key]) ? { ...value, ...keys[key] } : (keys[key] ?? value);
  json.scripts = { ...json.scripts, ...scripts };
  for (const [name, range] of Object.entries(packages)) {
    for (const forced of overridesOf(json)) if (typeof forced[name] === 'string') forced[name] = range;
    const list = json.dependencies?.[name] ? 'dependencies' : 'devDependencies';
    json[list] = Object.fromEntries(
      Object.entries({ ...json[list], [name]: range }).sort(([a], [b]) => a.localeCompare(b, 'en')),
    );
  }
  const text = `${JSON.stringify(json, null, /^[ \t]+(?=")/m.exec(old)?.[0] ?? 2)}\n`;
  return old.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text;
}

/** `root` is where the changes will be made, if `site` is a copy of that. */
export function changesFor(site: Site, plan: Plan, root = site.root): Changes {
  const manifest = join(site.root, 'package.json');
  const old = isFile(manifest) ? readFileSync(manifest, 'utf8') : '';
  const set = {
    scripts: { ...scriptsFollowingConfigs(site, plan), ...plan.scripts },
    packages: packagesToSet({ ...site, root }, plan),
  };
  const name = (file: string): string => relativePath(site.root, file);
  return {
    ...set,
    aside: new Map(
      [
        ...(old ? [manifest] : []),
        ...replacedConfigs(site, plan),
        ...Object.keys(plan.edited ?? {}).map((file) => join(site.root, file)),
      ].map((file) => [name(file), name(asideName(file))]),
    ),
    write: new Map(
      Object.entries({
        ...plan.files,
        ...plan.edited,
        ...plan.configs,
        'package.json': newPackageJson(site, plan, set, old),
      }),
    ),
  };
}

export function assertNoLinks(root: string, { write }: Changes): void {
  const linked = [...write.keys()].find((name) => realPath(dirname(join(root, name))) !== dirname(join(root, name)));
  if (linked)
    throw plainError(
      `${dirname(linked)} is a symbolic link, and init writes nothing through one.\nNothing was changed.`,
    );
}

/** Each file appears whole or not at all, and takes the place of a link rather than following it. */
export function writeChanges(root: string, { aside, write }: Changes): void {
  const put = (name: string, content: string | Buffer): void => {
    const [file, partial] = [join(root, name), join(root, `${name}.partial`)];
    mkdirSync(dirname(file), { recursive: true });
    rmSync(partial, { force: true });
    writeFileSync(partial, content);
    renameSync(partial, file);
  };
  for (const [name, kept] of aside) if (!existsSync(join(root, kept))) put(kept, readFileSync(join(root, name)));
  for (const [name, text] of [...write].slice(0, -1)) put(name, text);
  for (const name of aside.keys()) if (!write.has(name)) rmSync(join(root, name), { force: true });
  put(...[...write].at(-1)!);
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
