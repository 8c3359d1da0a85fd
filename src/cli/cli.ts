#!/usr/bin/env node
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { loadConfigs } from '../config/load-config';
import { readBlocks } from '../../presets/wordpress/blocks';
import { blocksManifest } from '../../presets/wordpress/blocks-manifest';
import { plainError } from '../shared/errors';
import { nearest } from '../shared/schema';
import { writeWhole } from '../shared/write-whole';
import { inspectConfigs } from './inspect';
import { printable, printReport } from './print';

const HELP = `Usage: webpack-prefab init [options]
       webpack-prefab inspect [FILE] [options]
       webpack-prefab preview [options]
       webpack-prefab blocks-manifest [--input FOLDER] [--output FILE]

init starts a project in this folder, or moves its build over from a webpack config, Create React App, Encore,
@wordpress/scripts or Laravel Mix.

  --template NAME     Start a TypeScript project: react, vue, ts or library
  --dry-run           Print what it would do, and change nothing
  --no-install        Change package.json, and install nothing
  --no-compare        Do not compare each script's old build with its new one
  --engine NAME       webpack or rspack. Default: webpack

inspect shows the env and why it was chosen, each fragment's state, and the final config.
With FILE, which may end in a query (src/logo.svg?react), it shows the rules that take it and their loaders.

  --env preset=NAME   Use this preset. Any other --env value reaches a config that is a function.
  --mode MODE         development or production
  -c, --config FILE   The config file. Default: webpack.config.* or rspack.config.*
  --json              Print JSON

preview serves the last build. It takes --env, --mode and --config as inspect does.

  --port N            Default: the first free one from 4173
  --host NAME         Default: localhost

blocks-manifest writes each block.json of a folder into one PHP file. Default: build and build/blocks-manifest.php

  -h, --help          Print this help
`;

const help = { type: 'boolean', short: 'h' } as const;
const configFlags = {
  env: { type: 'string', multiple: true },
  mode: { type: 'string' },
  config: { type: 'string', short: 'c' },
  help,
} as const;

async function runInit(args: string[]): Promise<void> {
  const { values } = parseArgs({
    args,
    options: {
      'dry-run': { type: 'boolean' },
      'no-install': { type: 'boolean' },
      'no-compare': { type: 'boolean' },
      engine: { type: 'string' },
      template: { type: 'string' },
      help,
    },
  });
  if (values.help) return void process.stdout.write(HELP);
  const { engine = 'webpack' } = values;
  if (engine !== 'webpack' && engine !== 'rspack')
    throw plainError(`--engine takes webpack or rspack, not "${engine}".`);
  const { init } = require('../init/init') as typeof import('../init/init');
  await init({
    dryRun: Boolean(values['dry-run']),
    install: !values['no-install'],
    compare: !values['no-compare'],
    bundler: engine,
    template: values.template,
  });
}

async function runPreview(args: string[]): Promise<void> {
  const { values } = parseArgs({
    args,
    options: { ...configFlags, port: { type: 'string' }, host: { type: 'string' } },
  });
  if (values.help) return void process.stdout.write(HELP);
  await (require('./preview') as typeof import('./preview')).preview(values);
}

function runBlocksManifest(args: string[]): void {
  const { values } = parseArgs({
    args,
    options: { input: { type: 'string', default: 'build' }, output: { type: 'string' } },
  });
  const { input, output = join(input, 'blocks-manifest.php') } = values;
  const blocks = readBlocks(resolve(input), (error) => {
    throw error;
  });
  if (!blocks.length) throw plainError(`There is no block.json in ${input}. Name their folder with --input.`);
  writeWhole(resolve(output), blocksManifest(blocks));
}

async function main(): Promise<void> {
  if (process.argv[2] === 'blocks-manifest') return runBlocksManifest(process.argv.slice(3));
  if (process.argv[2] === 'preview') return runPreview(process.argv.slice(3));
  if (process.argv[2] === 'init') return runInit(process.argv.slice(3));
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { ...configFlags, json: { type: 'boolean' } },
  });
  const [command, file, extra] = positionals;
  if (values.help) return void process.stdout.write(HELP);
  if (command !== 'inspect') {
    const meant = command && nearest(command, ['init', 'inspect', 'preview', 'blocks-manifest']);
    const guess = meant ? ` Did you mean "${meant}"?` : '';
    throw plainError(`${command ? `Unknown command "${command}".${guess}` : 'A command is missing.'}\n\n${HELP}`);
  }
  if (extra) throw plainError('inspect takes one file at a time.');

  const reports = await inspectConfigs(await loadConfigs(values), file);
  const json = printable(reports.length === 1 ? reports[0] : reports);
  process.stdout.write(values.json ? `${JSON.stringify(json, null, 2)}\n` : reports.map(printReport).join('\n'));
}

main().catch((error: Error & { code?: string }) => {
  const message = error.code?.startsWith('ERR_PARSE_ARGS')
    ? `${error.message.split('. ')[0]}. See webpack-prefab --help.`
    : error.message;
  process.stderr.write(`${message}\n`);
  process.exitCode = 1;
});
