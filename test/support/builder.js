// A long-lived child that builds one project after another through webpack's API, as `webpack ARGS` would.
const { existsSync } = require('node:fs');
const { join } = require('node:path');
const { promisify } = require('node:util');
const browserslist = require('browserslist');

function loadConfig(dir) {
  for (const file of Object.keys(require.cache))
    if (file.startsWith(process.env.PREFAB_WORKSPACE)) delete require.cache[file];
  browserslist.clearCaches();
  if (existsSync(join(dir, 'webpack.config.cjs'))) return require(join(dir, 'webpack.config.cjs'));
  const unregister = require('tsx/cjs/api').register();
  try {
    return require(join(dir, 'webpack.config.ts')).default;
  } finally {
    unregister();
  }
}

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

let output = '';
process.stdout.write = process.stderr.write = (text) => Boolean((output += text));
process.throwDeprecation = true;

process.on('message', async (request) => {
  const saved = { ...process.env };
  Object.assign(process.env, request.env);
  process.chdir(request.dir);
  process.argv = [process.execPath, request.bin, ...request.args];
  output = '';
  const status = await build(request).catch((error) => ((output += `${error.stack}\n`), 2));
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, saved);
  process.send({ status, output });
});
process.on('uncaughtException', (error) => process.send({ status: 3, output: output + error.stack, broken: true }));
process.on('disconnect', () => process.exit());
