// Runs the packed package on the Windows build of Node, under Wine, on both engines.
// Usage: npm run test:windows -- [--quick] [--set-up] [--tarball FILE] [PART OF A TITLE]
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { parseArgs, promisify } from 'node:util';
import { checks } from './windows/checks.mjs';
import { outsideNpm as env } from './outside-npm.mjs';
import { drive, setUp, startNode, stopWine, windowsPath } from './windows/wine.mjs';

const flag = { type: 'boolean' };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { quick: flag, 'set-up': flag, tarball: { type: 'string' } },
});
const repository = join(import.meta.dirname, '..');
const readJson = (file) => JSON.parse(fs.readFileSync(join(repository, file), 'utf8'));

const obstacle = setUp();
if (obstacle) console.log(`Skipped: Wine cannot be had, since ${obstacle}.`);
if (obstacle || values['set-up']) process.exit();

const COMMANDS = { webpack: 'webpack-cli/bin/cli.js', rspack: '@rspack/cli/bin/rspack.js' };
const TOOLS = [
  'webpack',
  'webpack-cli',
  'webpack-dev-server',
  '@rspack/core',
  '@rspack/cli',
  '@rspack/dev-server',
  'tsx',
  'jest',
  'typescript',
  'purgecss',
];
const examples = fs
  .readdirSync(join(repository, 'examples'))
  .filter(
    (name) =>
      fs.existsSync(join(repository, 'examples', name, 'webpack.config.ts')) && (!values.quick || name === 'themes'),
  );

const homes = { windows: join(drive, 'prefab'), linux: fs.mkdtempSync(join(tmpdir(), 'prefab-windows-')) };
const exec = async (cwd, command, ...args) => (await promisify(execFile)(command, args, { cwd, env })).stdout;

/** The same versions for both systems: those of the lock file, for what we name. */
async function install() {
  const pack = async () =>
    join(
      homes.linux,
      (await exec(repository, 'npm', 'pack', '--pack-destination', homes.linux)).trim().split('\n').at(-1),
    );
  const tarball = values.tarball ? resolve(values.tarball) : await pack();
  const ofExamples = examples
    .map((name) => readJson(`examples/${name}/package.json`))
    .flatMap((json) => Object.keys({ ...json.dependencies, ...json.devDependencies }));
  const locked = readJson('package-lock.json').packages;
  const versions = [...TOOLS, ...ofExamples].map((name) => [name, locked[`node_modules/${name}`]?.version]);
  const dependencies = { ...Object.fromEntries(versions), 'webpack-prefab': `file:${tarball}` };
  fs.rmSync(homes.windows, { recursive: true, force: true });
  const installs = Object.entries(homes).map(([system, home]) => {
    write(home, { 'package.json': JSON.stringify({ dependencies }) });
    const platform = system === 'windows' ? ['--os=win32', '--cpu=x64'] : [];
    return exec(home, 'npm', 'install', '--ignore-scripts', '--no-audit', '--no-fund', '--prefer-offline', ...platform);
  });
  await Promise.all(installs);
}

function write(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.writeFileSync(join(folder, name), text);
  }
}

function contents(folder) {
  const names = fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => !name.includes('node_modules') && fs.statSync(join(folder, name)).isFile());
  return Object.fromEntries(names.sort().map((name) => [name, fs.readFileSync(join(folder, name), 'latin1')]));
}

const forEngine = (engine, config) =>
  engine === 'webpack'
    ? config
    : config
        .replace("from 'webpack-prefab'", "from 'webpack-prefab/rspack'")
        .replace("import webpack from 'webpack'", "import { rspack as webpack } from '@rspack/core'");
const script = (path) => windowsPath(join(homes.windows, 'node_modules', path));

async function succeeds(running) {
  const { status, output } = await running.ended;
  assert.equal(status, 0, output);
  return output;
}

let projects = 0;

function projectFor(engine, files, { empty } = {}) {
  const folder = join(homes.windows, `thé shop ${projects++}`);
  fs.mkdirSync(folder);
  const configure = (text) => write(folder, { [`${engine}.config.mjs`]: forEngine(engine, text) });
  write(folder, empty ? {} : { 'package.json': '{}', ...files });
  if (!empty) configure("import { createConfig } from 'webpack-prefab';\nexport default createConfig();");
  return {
    configure,
    write: (more) => write(folder, more),
    remove: (name) => fs.rmSync(join(folder, name), { recursive: true }),
    /** With no packages around it, since Wine cannot make the junctions by which a trial would reach them. */
    async runApart(path, args) {
      const apart = join(drive, basename(folder));
      fs.renameSync(folder, apart);
      await succeeds(startNode(apart, [script(path), ...args])).finally(() => fs.renameSync(apart, folder));
    },
    run: (path, args) => succeeds(startNode(folder, [script(path), ...args])),
    serve: (port) => startNode(folder, [script(COMMANDS[engine]), 'serve', '--port', String(port)]),
    async build({ inLowerCase } = {}) {
      // As the terminal of VS Code has it.
      write(homes.windows, {
        'lower.cjs': "if (require('worker_threads').isMainThread) process.chdir(process.cwd().replace(/^C/, 'c'));",
      });
      const before = inLowerCase ? ['--require', windowsPath(join(homes.windows, 'lower.cjs'))] : [];
      await succeeds(startNode(folder, [...before, script(COMMANDS[engine]), 'build']));
      return contents(join(folder, 'dist'));
    },
  };
}

async function compareExample(engine, name) {
  const [onWindows, onLinux] = Object.values(homes).map((home) => {
    const folder = join(home, engine, name);
    const filter = (path) => !/[\\/](?:node_modules|dist|dist-ssr|build)$/.test(path);
    fs.cpSync(join(repository, 'examples', name), folder, { recursive: true, filter });
    write(folder, {
      'webpack.config.ts': forEngine(engine, fs.readFileSync(join(folder, 'webpack.config.ts'), 'utf8')),
    });
    return folder;
  });
  const args = ['build', '-c', 'webpack.config.ts'];
  await Promise.all([
    succeeds(startNode(onWindows, [script(COMMANDS[engine]), ...args])),
    exec(onLinux, process.execPath, join(homes.linux, 'node_modules', COMMANDS[engine]), ...args),
  ]);
  const [got, wanted] = [onWindows, onLinux].map(contents);
  // Rspack numbers a shared module by its path as the system spells it.
  if (engine === 'rspack' && name === 'federation')
    return assert.equal(Object.keys(got).length, Object.keys(wanted).length);
  assert.deepEqual(
    Object.keys({ ...got, ...wanted }).filter((file) => got[file] !== wanted[file]),
    [],
  );
}

async function freePort() {
  const probe = createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

const jobs = Object.keys(COMMANDS).flatMap((engine, index) => {
  const tools = { engine, freePort, project: (...given) => projectFor(engine, ...given) };
  const own = Object.entries(checks).map(([title, check]) => [title, () => check(tools)]);
  // The quick run gives each engine every other check.
  const chosen = own.filter((_, position) => !values.quick || position % 2 === index);
  const all = [
    ...chosen,
    ...examples.map((name) => [
      `examples/${name} has the bytes that it has on Linux`,
      () => compareExample(engine, name),
    ]),
  ];
  return all
    .map(([title, run]) => [`${engine}: ${title}`, run])
    .filter(([title]) => title.includes(positionals[0] ?? ''));
});

const totals = { passed: 0, failed: 0 };
async function work() {
  for (let job; (job = jobs.shift());) {
    const error = await job[1]().catch((thrown) => thrown);
    totals[error ? 'failed' : 'passed']++;
    console.log(error ? `FAIL  ${job[0]}\n${error.message.slice(0, 2000)}` : `pass  ${job[0]}`);
  }
}

try {
  await install();
  await Promise.all([work(), work()]);
} finally {
  stopWine();
}
if (totals.failed) console.log(`The projects are kept in ${Object.values(homes).join(' and ')}`);
else for (const home of Object.values(homes)) fs.rmSync(home, { recursive: true });
console.log(`${totals.passed} passed, ${totals.failed} failed`);
process.exitCode = totals.failed ? 1 : 0;
