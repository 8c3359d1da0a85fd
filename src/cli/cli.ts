#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { plainError } from '../shared/errors';
import { nearest } from '../shared/schema';
import { inspectConfigs } from './inspect';
import { loadConfigs } from './load-config';
import { printable, printReport } from './print';

const HELP = `Usage: webpack-prefab inspect [FILE] [options]

Shows the env and why it was chosen, each fragment's state, and the final config.
With FILE, which may end in a query (src/logo.svg?react), shows the rules that take it and their loaders.

Options:
  --env preset=NAME   Use this preset. Any other --env value reaches a config that is a function.
  --mode MODE         development or production
  -c, --config FILE   The config file. Default: webpack.config.*
  --json              Print JSON
  -h, --help          Print this help
`;

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      env: { type: 'string', multiple: true },
      mode: { type: 'string' },
      config: { type: 'string', short: 'c' },
      json: { type: 'boolean' },
      help: { type: 'boolean', short: 'h' },
    },
  });
  const [command, file, extra] = positionals;
  if (values.help) return void process.stdout.write(HELP);
  if (command !== 'inspect') {
    const guess = command && nearest(command, ['inspect']) ? ' Did you mean "inspect"?' : '';
    throw plainError(`${command ? `Unknown command "${command}".${guess}` : 'A command is missing.'}\n\n${HELP}`);
  }
  if (extra) throw plainError('inspect takes one file at a time.');

  const reports = await inspectConfigs(await loadConfigs(values), file);
  const json = printable(reports.length === 1 ? reports[0] : reports);
  process.stdout.write(values.json ? `${JSON.stringify(json, null, 2)}\n` : reports.map(printReport).join('\n'));
}

main().catch((error: Error & { code?: string }) => {
  const message = error.code?.startsWith('ERR_PARSE_ARGS')
    ? `${error.message.split('. ')[0]}. See webpack-prefab inspect --help.`
    : error.message;
  process.stderr.write(`${message}\n`);
  process.exitCode = 1;
});
