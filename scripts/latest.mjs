// Runs the dev server's tests with the newest webpack-cli and webpack-dev-server, which need a newer Node than we do.
// Usage: [NEWER_NODE=PATH] npm run test:latest -- [JEST ARGUMENTS]
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { delimiter, dirname, join } from 'node:path';
import spawn from 'cross-spawn';

const TESTS = ['dev-server/', 'styles/hot', 'create-react-app/'];

const node = process.env.NEWER_NODE ?? process.execPath;
const version = execFileSync(node, ['-p', 'process.versions.node'], { encoding: 'utf8' }).trim();
if (version.localeCompare('22.18', 'en', { numeric: true }) < 0) {
  console.log(`Skipped: the newest tools need Node 22.18, and this is ${version}. Set NEWER_NODE to such a Node.`);
  process.exit(process.env.NEWER_NODE ? 1 : 0);
}

const tools = join(import.meta.dirname, '../test/latest');
const env = { ...process.env, PATH: dirname(node) + delimiter + process.env.PATH };
const run = (command, args, options) => spawn.sync(command, args, { stdio: 'inherit', ...options }).status ?? 1;
const jest = createRequire(import.meta.url).resolve('jest/bin/jest');
const chosen = process.argv.length > 2 ? process.argv.slice(2) : TESTS;
process.exitCode =
  run('npm', ['ci', '--no-audit', '--no-fund', '--prefer-offline'], { cwd: tools, env }) ||
  run(node, [jest, ...chosen, '--selectProjects', 'webpack'], {
    env: { ...env, NEWEST_TOOLS: join(tools, 'node_modules') },
  });
