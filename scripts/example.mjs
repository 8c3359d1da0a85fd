// Builds an example with this checkout's dependencies. Usage: npm run example -- NAME [webpack's arguments]
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';

const repository = join(import.meta.dirname, '..');
const examples = join(repository, 'examples');
const [name, ...args] = process.argv.slice(2);
const names = readdirSync(examples).filter((folder) => existsSync(join(examples, folder, 'webpack.config.ts')));
if (!names.includes(name)) {
  console.error(`Name one of: ${names.join(', ')}`);
  process.exit(1);
}

// The examples import the package by name.
const link = join(examples, 'node_modules/webpack-prefab');
mkdirSync(join(link, '..'), { recursive: true });
if (!existsSync(link)) symlinkSync(repository, link, 'junction');

const webpack = join(repository, 'node_modules/webpack/bin/webpack.js');
process.exitCode =
  spawnSync(process.execPath, [webpack, ...args], { cwd: join(examples, name), stdio: 'inherit' }).status ?? 1;
