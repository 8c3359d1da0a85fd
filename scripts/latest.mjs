// Users get the newest tools that our ranges allow, and the lock file has older ones. This installs a copy of the checkout without
// it, with the newest webpack-cli and dev server too, and runs the tests that lean on those tools.
// Usage: [NEWER_NODE=PATH] npm run test:latest -- [JEST ARGUMENTS]
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import spawn from 'cross-spawn';
import { outsideNpm } from './outside-npm.mjs';

const TESTS = ['package/examples', 'test/engine/', 'dev-server/', 'styles/hot', 'create-react-app/', 'cli/preview'];
const SHOWN = [
  'webpack',
  'webpack-cli',
  'webpack-dev-server',
  '@rspack/core',
  '@swc/core',
  'css-loader',
  'sass-loader',
  'sass-embedded',
];

const node = process.env.NEWER_NODE ?? process.execPath;
const version = execFileSync(node, ['-p', 'process.versions.node'], { encoding: 'utf8' }).trim();
if (version.localeCompare('22.18', 'en', { numeric: true }) < 0) {
  console.log(`Skipped: the newest tools need Node 22.18, and this is ${version}. Set NEWER_NODE to such a Node.`);
  process.exit(process.env.NEWER_NODE ? 1 : 0);
}

const repository = join(import.meta.dirname, '..');
const copy = realpathSync(mkdtempSync(join(tmpdir(), 'prefab-latest-')));
const files = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
  cwd: repository,
  encoding: 'utf8',
});
for (const file of files
  .split('\0')
  .filter((name) => name && name !== 'package-lock.json' && existsSync(join(repository, name))))
  cpSync(join(repository, file), join(copy, file));
const manifestIn = (folder) => JSON.parse(readFileSync(join(copy, folder, 'package.json'), 'utf8'));
const manifest = manifestIn('.');
Object.assign(manifest.devDependencies, { 'webpack-cli': 'latest', 'webpack-dev-server': 'latest' });
writeFileSync(join(copy, 'package.json'), JSON.stringify(manifest));

const env = { ...outsideNpm, PATH: dirname(node) + delimiter + process.env.PATH };
const run = (command, ...args) => spawn.sync(command, args, { stdio: 'inherit', cwd: copy, env }).status ?? 1;

// Some plugins that we only test with do not list the newest dev server as a peer yet.
let status = run('npm', 'install', '--force', '--no-audit', '--no-fund', '--loglevel=error');
if (!status) {
  console.log(SHOWN.map((name) => `${name} ${manifestIn(`node_modules/${name}`).version}`).join(', '));
  status = run(
    node,
    'node_modules/jest/bin/jest.js',
    '--ci',
    ...(process.argv.length > 2 ? process.argv.slice(2) : TESTS),
  );
}
if (status) console.log(`The copy is kept in ${copy}`);
else rmSync(copy, { recursive: true });
process.exitCode = status;
