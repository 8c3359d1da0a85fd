// Builds each fixture with the real Laravel Mix, Encore or wp-scripts, and with ours on both engines, cold and cached.
// It compares the names of the files, the manifests and the asset files.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { TOOLS } from './judges/fixtures.mjs';
import { outsideNpm as env } from './outside-npm.mjs';

const repository = join(import.meta.dirname, '..');
const cache = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'webpack-prefab/judges');
const COMMANDS = { webpack: 'webpack-cli/bin/cli.js', rspack: '@rspack/cli/bin/rspack.js' };
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, stdio: 'pipe', encoding: 'utf8' });

function write(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.writeFileSync(join(folder, name), text);
  }
}

/** Hashes and the numbers of lazy files are each tool's own. */
const stable = (text) => text.replace(/\b[\da-f]{8,32}\b/g, 'HASH').replace(/\b\d+(?=(?:-rtl)?\.(?:js|css))/g, 'ID');

function outcome(folder) {
  const names = fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => fs.statSync(join(folder, name)).isFile() && !name.endsWith('.LICENSE.txt'));
  const contentOf = (name) => {
    const text = stable(fs.readFileSync(join(folder, name), 'utf8'));
    if (name.endsWith('.json')) return JSON.parse(text);
    return name.endsWith('.php') ? text.replace(/\/\/.*|\s/g, '') : '';
  };
  return Object.fromEntries(names.map((name) => [stable(name), contentOf(name)]));
}

const ours = fs.mkdtempSync(join(tmpdir(), 'prefab-judges-'));
fs.symlinkSync(join(repository, 'node_modules'), join(ours, 'node_modules'), 'junction');
const totals = { passed: 0, failed: 0 };

for (const [tool, { packages, command, out, config, forUs = String, matters = Object, fixtures }] of Object.entries(
  TOOLS,
)) {
  if (process.argv[2] && process.argv[2] !== tool) continue;
  const home = join(cache, tool);
  if (!fs.existsSync(join(home, 'package-lock.json'))) {
    write(home, { 'package.json': '{}' });
    run(home, 'npm', 'install', '--ignore-scripts', '--no-audit', ...packages);
  }
  for (const [title, { files, flags = [], options }] of Object.entries(fixtures)) {
    const theirs = join(home, 'fixture');
    fs.rmSync(theirs, { recursive: true, force: true });
    write(theirs, files);
    run(theirs, process.execPath, join(home, 'node_modules', command[0]), ...command.slice(1), ...flags);
    for (const [engine, bin] of Object.entries(COMMANDS)) {
      const folder = fs.mkdtempSync(join(ours, 'p'));
      const from = engine === 'rspack' ? 'webpack-prefab/rspack' : 'webpack-prefab';
      write(folder, Object.fromEntries(Object.entries(files).map(([name, text]) => [name, forUs(text)])));
      write(folder, {
        [`${engine}.config.js`]: `const { createConfig } = require('${from}');\nconst presets = require('webpack-prefab/presets');\nmodule.exports = ${config(options)};`,
      });
      fs.mkdirSync(join(folder, 'node_modules'), { recursive: true });
      fs.symlinkSync(repository, join(folder, 'node_modules/webpack-prefab'), 'junction');
      for (const round of ['cold', 'cached']) {
        const name = `${tool}: ${title}, on ${engine}, ${round}`;
        try {
          run(folder, process.execPath, join(ours, 'node_modules', bin), 'build');
          const expected = outcome(join(theirs, out));
          assert.deepEqual(matters(outcome(join(folder, out)), expected), matters(expected, expected));
          console.log(`pass  ${name}`);
          totals.passed++;
        } catch (error) {
          console.log(`FAIL  ${name}\n${error.message}${error.stdout ?? ''}`);
          totals.failed++;
        }
      }
    }
  }
}
fs.rmSync(ours, { recursive: true });
console.log(`${totals.passed} passed, ${totals.failed} failed`);
process.exitCode = totals.failed ? 1 : 0;
