// Tests are written for webpack. Under the "rspack" project, their configs and commands are turned into Rspack's.
const { join, resolve } = require('node:path');

const onRspack = globalThis.ENGINE === 'rspack';
const COMMAND = join(
  resolve(__dirname, '../../node_modules'),
  onRspack ? '@rspack/cli/bin/rspack.js' : 'webpack-cli/bin/cli.js',
);

const forEngine = (config) =>
  onRspack
    ? config
        .replace(/(?<=['"])webpack-prefab(?=['"])/g, '$&/rspack')
        .replace(/require\(['"]webpack['"]\)/g, "require('@rspack/core').rspack")
        .replace("import webpack from 'webpack'", "import { rspack as webpack } from '@rspack/core'")
    : config;

/** Rspack draws a margin beside each message. */
const withoutMargins = (output) =>
  onRspack ? output.replace(/(?<=^(?:ERROR|WARNING) in )[×⚠] /gm, '').replace(/^ {2}│ ?/gm, '') : output;

/** For what only webpack has. */
const onlyWebpack = (test) => (onRspack ? Object.assign(() => {}, { each: () => () => {} }) : test);

module.exports = { COMMAND, forEngine, onlyWebpack, onRspack, withoutMargins };
