// The Windows build of Node, under Wine.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, mkdirSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, relative } from 'node:path';

const WINE = '/usr/lib/wine/wine64';
const prefix = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'webpack-prefab/wine');
export const drive = join(prefix, 'drive_c');
const library = join(drive, 'windows/system32/bcryptprimitives.dll');
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_|^CI$/.test(name))),
  ...{ WINEPREFIX: prefix, WINEDEBUG: '-all', WINEDLLOVERRIDES: 'mscoree,mshtml=', LC_ALL: 'C.UTF-8' },
  DEBIAN_FRONTEND: 'noninteractive',
};
const works = (command, ...args) => spawnSync(command, args, { env, cwd: prefix, stdio: 'ignore' }).status === 0;

/** Gives the reason if Wine cannot be had. It takes Debian's package, and Node from conda-forge. */
export function setUp() {
  if (existsSync(library) && existsSync(WINE)) return undefined;
  mkdirSync(prefix, { recursive: true });
  if (!works('micromamba', '--version')) return 'there is no micromamba, which fetches the Windows build of Node';
  const packages = ['wine', 'wine64', 'binutils-mingw-w64-x86-64'];
  const install = ['apt-get', '-o', 'DPkg::Lock::Timeout=300', 'install', '-y', '--no-install-recommends', ...packages];
  const isThere = existsSync(WINE) && works('x86_64-w64-mingw32-ld', '--version');
  if (!isThere && !works(...install) && !(works('apt-get', 'update') && works(...install)))
    return `these could not be installed with apt-get: ${packages.join(' ')}`;
  // Binaries written in Rust need ProcessPrng, which Wine 8 lacks. This library forwards it.
  writeFileSync(
    join(prefix, 'prng.def'),
    'LIBRARY bcryptprimitives.dll\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n',
  );
  const steps = [
    [WINE, 'wineboot', '-i'],
    [WINE, 'winecfg', '-v', 'win10'],
    [
      'micromamba',
      'create',
      '-y',
      '-q',
      '-p',
      join(drive, 'node'),
      '--platform',
      'win-64',
      '-c',
      'conda-forge',
      'nodejs=20',
    ],
    ['x86_64-w64-mingw32-as', '/dev/null', '-o', 'empty.o'],
    ['x86_64-w64-mingw32-ld', '--shared', '-e', '0', 'empty.o', 'prng.def', '-o', library],
  ];
  const failed = steps.find((step) => !works(...step));
  return failed && `"${failed.join(' ')}" failed`;
}

/** Ends the processes of this prefix, and no others. */
export const stopWine = () => works('/usr/lib/wine/wineserver', '-k');

export const windowsPath = (path) => `C:\\${relative(drive, path).replaceAll('/', '\\')}`;

let logs = 0;

/** Starts Node in a folder of the drive. Its output goes to a file, since Wine cannot write to a pipe. */
export function startNode(cwd, args) {
  const log = join(drive, `prefab/${logs++}.log`);
  const file = openSync(log, 'w');
  const child = spawn(WINE, ['C:\\node\\node.exe', ...args], {
    cwd,
    env,
    stdio: ['ignore', file, file],
    timeout: 300_000,
  });
  closeSync(file);
  const output = () => readFileSync(log, 'utf8');
  const ended = once(child, 'close').then(([status]) => ({ status, output: output() }));
  // Waits for the end, which reads the log, so that the folder is not deleted first.
  const stop = () => {
    child.kill('SIGKILL');
    return ended;
  };
  return { output, stop, ended };
}
