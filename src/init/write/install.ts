import { existsSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { sync as spawnSync } from 'cross-spawn';
import { plainError } from '../../shared/errors';
import { packageManager } from '../../shared/packages';
import { writeWhole } from '../../shared/write-whole';
import { step } from '../progress';

export interface Installed {
  /** The end of what a failed install printed. */
  failure?: string;
  /** Whether npm had to be forced. */
  forced: boolean;
}

/** These come with our tools, and work without their install scripts. */
const NEED_NO_SCRIPT = [
  '@parcel/watcher',
  '@swc/core',
  'core-js',
  'core-js-pure',
  'esbuild',
  'fsevents',
  'unrs-resolver',
];

/** From version 11 on, pnpm fails until somebody has ruled on each package that has an install script. */
const awaitingRuling = (failure = ''): string[] =>
  failure.includes('ERR_PNPM_IGNORED_BUILDS') ? NEED_NO_SCRIPT.filter((name) => failure.includes(` ${name}@`)) : [];

export function install(root: string, { scripts, unbuilt }: { scripts: boolean; unbuilt?: boolean }): Installed {
  const manager = packageManager(root);
  const env = {
    ...process.env,
    // In CI, pnpm and Yarn would refuse to change their lock file. NODE_ENV=production would leave the build's packages out.
    ...{ NODE_ENV: undefined, YARN_ENABLE_IMMUTABLE_INSTALLS: 'false' },
    ...(manager === 'pnpm' && { npm_config_confirm_modules_purge: 'false' }),
    ...(!scripts && { npm_config_ignore_scripts: 'true', YARN_ENABLE_SCRIPTS: 'false', npm_config_audit: 'false' }),
  };
  const run = (...args: string[]): { output: string; failure?: string } => {
    const { status, stdout, stderr, error } = spawnSync(manager, args, {
      cwd: root,
      env,
      encoding: 'utf8',
      maxBuffer: Infinity,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const output = [stdout, stderr, error?.message].join('');
    return { output, failure: status === 0 ? undefined : output };
  };
  // Yarn has only the variable from version 2 on, and refuses the flag.
  const takesFlag = (): boolean => manager !== 'yarn' || run('--version').output.startsWith('1.');
  const command = [
    'install',
    ...(manager === 'pnpm' ? ['--no-frozen-lockfile'] : []),
    ...(!scripts && takesFlag() ? ['--ignore-scripts'] : []),
  ];
  let { failure } = run(...command);
  // The old build's packages may ask for an older webpack.
  const forced = manager === 'npm' && Boolean(failure?.includes('ERESOLVE'));
  if (forced) ({ failure } = run(...command, '--force'));
  const denied = awaitingRuling(failure).map((name) => `!${name}`);
  if (denied.length) failure = run('approve-builds', ...denied).failure ?? run(...command).failure;
  // npm runs no script of a package that is there already.
  if (unbuilt) failure ??= run('rebuild').failure;
  return { failure: failure?.trim().split('\n').slice(-25).join('\n'), forced };
}

/** A failure ends `init`, before anything is written. */
export async function installInCopy(root: string, what: string): Promise<void> {
  const { failure } = await step(`Installing ${what} in a copy of the project`, () =>
    install(root, { scripts: false }),
  );
  if (failure !== undefined)
    throw plainError(
      `${failure}\nInstalling ${what} failed, so nothing was changed. Mend what it reports, then run init again.`,
    );
}

/** Spares the project a third install: it gets the versions that were tried, and with npm, the packages themselves. */
export function takeOverInstall(copy: string, root: string, locks: [string, Buffer][]): boolean {
  for (const [name, content] of locks) writeWhole(join(root, name), content);
  if (locks[0]?.[0] !== 'package-lock.json' || locks.length > 1 || existsSync(join(root, 'node_modules'))) return false;
  try {
    renameSync(join(copy, 'node_modules'), join(root, 'node_modules'));
    return true;
  } catch {
    // The copy is on another disk.
    return false;
  }
}
