// A long-lived child that does one job after another, so that the bundler is loaded and compiled only once.
const { once } = require('node:events');
const { existsSync } = require('node:fs');
const Module = require('node:module');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { promisify } = require('node:util');
const browserslist = require('browserslist');

function loadConfig(dir) {
  const plain = ['cjs', 'js'].map((ending) => join(dir, `webpack.config.${ending}`)).find(existsSync);
  if (plain) return require(plain);
  const unregister = require('tsx/cjs/api').register();
  try {
    return require(join(dir, 'webpack.config.ts')).default;
  } finally {
    unregister();
  }
}

/** Builds through the API, as `webpack ARGS` would. Unlike the command, this reads a changed config anew. */
async function build({ dir, args, engine }) {
  const webpack = engine === 'rspack' ? require('@rspack/core').rspack : require('webpack');
  const loaded = loadConfig(dir);
  const exported = typeof loaded === 'function' ? loaded({}, {}) : loaded;
  const configs = [exported]
    .flat()
    .map((config) => (args.includes('--no-cache') ? { ...config, cache: false } : config));
  const compiler = webpack(Array.isArray(exported) ? configs : configs[0]);
  try {
    const stats = await promisify(compiler.run).call(compiler);
    const options = compiler.compilers ? { children: configs.map((config) => config.stats) } : configs[0].stats;
    process.stdout.write(`${stats.toString(options)}\n`);
    return Number(stats.hasErrors());
  } finally {
    await promisify(compiler.close).call(compiler);
  }
}

const { exit } = process;
let runs = 0;

/** Runs a command's own script, until it has nothing left to do or has shut down after Ctrl-C. */
async function command({ bin }) {
  const signals = ['SIGINT', 'SIGTERM'].map((name) => [name, process.listeners(name)]);
  const interrupted = new Promise((done) => process.once('SIGINT', () => (process.exit = done)));
  if (bin.includes('webpack-cli')) {
    // It adds its flags to the one `program` that commander exports.
    const { program, Command } = Module.createRequire(bin)('commander');
    Object.assign(program, new Command());
  }
  delete require.cache[bin];
  await import(`${pathToFileURL(bin)}?${++runs}`);
  process.channel.unref();
  await Promise.race([interrupted, once(process, 'beforeExit')]);
  process.channel.ref();
  for (const [name, earlier] of signals)
    for (const listener of process.listeners(name)) if (!earlier.includes(listener)) process.off(name, listener);
  return process.exitCode ?? 0;
}

const [{ _resolveFilename }, extensions] = [Module, { ...require.extensions }];

/** A command leaves tsx registered, which would then rewrite the functions that Rspack copies into a bundle as text. */
function forgetTsx() {
  for (const ending of Object.getOwnPropertyNames(require.extensions)) delete require.extensions[ending];
  Object.assign(require.extensions, extensions);
  Object.assign(Module, { _resolveFilename });
  delete require.cache[require.resolve('tsx/cjs')];
}

process.throwDeprecation = true;
process.setMaxListeners(0);

process.on('message', async (job) => {
  const saved = { ...process.env };
  for (const file of Object.keys(require.cache))
    if (file.startsWith(process.env.PREFAB_WORKSPACE)) delete require.cache[file];
  browserslist.clearCaches();
  Object.assign(process, { exit, exitCode: undefined, argv: [process.execPath, job.bin, ...job.args] });
  Object.assign(process.env, job.env);
  process.chdir(job.dir);
  const status = await (job.engine ? build : command)(job).catch((error) => (console.error(error.stack), 2));
  forgetTsx();
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, saved);
  // In each stream, so that the job ends after all that it has printed.
  for (const stream of [process.stdout, process.stderr]) stream.write(`\0${status}\0`);
});
process.on('disconnect', () => exit());
