// Builds two generated apps with every tool, interleaved, and prints medians.
// Usage: npm run bench -- [--quick] [--components 1000,10000] [--rounds 3] [--tools prefab,floor] [--no-dev]
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { launchChromium } from '../test/support/chromium.js';
import { generatePackages } from './generate-packages.mjs';
import { generate } from './generate.mjs';
import { median } from './measure.mjs';
import { cachedBuilds, coldBuild, dataBuild, devServer, loadTime } from './scenarios.mjs';
import { tools } from './tools.mjs';

const { values } = parseArgs({
  options: {
    quick: { type: 'boolean' },
    components: { type: 'string' },
    rounds: { type: 'string', default: '3' },
    tools: { type: 'string' },
    'no-dev': { type: 'boolean' },
  },
});
const chosen = values.tools?.split(',') ?? Object.keys(tools).filter((name) => !(values.quick && tools[name].slow));
const toolsFor = (app) => chosen.filter((name) => (tools[name].only ?? app) === app);
const sizes = (values.components ?? (values.quick ? '1000' : '1000,10000')).split(',').map(Number);
const bench = import.meta.dirname;

/** The package is measured as users get it: packed, and installed beside the other tools. */
function install() {
  const npm = (cwd, ...args) =>
    execFileSync('npm', args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'] });
  if (!existsSync(join(bench, 'node_modules'))) npm(bench, 'ci');
  mkdirSync(join(bench, 'work'), { recursive: true });
  const tarball = npm(join(bench, '..'), 'pack', '--pack-destination', join(bench, 'work')).trim().split('\n').at(-1);
  rmSync(join(bench, 'node_modules/webpack-prefab'), { recursive: true, force: true });
  npm(bench, 'install', '--no-save', join(bench, 'work', tarball));
}

const COLUMNS = [
  ['cold', 'cold build', 's', 2],
  ['memory', 'peak memory', 'MB', 0],
  ['js', 'gzip JS', 'kB', 1],
  ['css', 'gzip CSS', 'kB', 1],
  ['first', 'first cached build', 's', 1],
  ['warm', 'warm rebuild', 's', 1],
  ['devStart', 'dev start', 's', 1],
  ['hotCss', 'hot CSS', 's', 3],
  ['hotJs', 'hot JS', 's', 3],
];

function print(title, samples) {
  const figure = (list, key) => median(list.flatMap((sample) => sample[key] || []));
  const columns = COLUMNS.filter(([key]) => Object.values(samples).some((list) => figure(list, key)));
  const row = (cells) => console.log(`| ${cells.join(' | ')} |`);
  console.log(`\n${title}, medians of ${values.rounds}\n`);
  row(['tool', ...columns.map(([, heading]) => heading)]);
  row(['---', ...columns.map(() => '---')]);
  for (const [name, list] of Object.entries(samples))
    row([name, ...columns.map(([key, , unit, digits]) => figure(list, key)?.toFixed(digits).concat(' ', unit) ?? '')]);
}

/** Each tool in turn, round after round. */
async function interleave(names, samples, scenario) {
  for (let round = 0; round < Number(values.rounds); round++)
    for (const name of names) (samples[name] ??= []).push(await scenario(tools[name]));
}

async function measureComponents(count, browser) {
  const app = join(bench, 'work', `app-${count}`);
  generate(app, count);
  const [names, samples] = [toolsFor('components'), {}];
  await interleave(names, samples, async (tool) => ({
    ...(await coldBuild(app, tool, browser)),
    ...(tool.cached && (await cachedBuilds(app, tool))),
  }));
  const served = names.filter((name) => !values['no-dev'] && tools[name].serve && !(count > 1000 && tools[name].slow));
  for (const name of served) await devServer(app, tools[name], browser, true);
  await interleave(served, samples, (tool) => devServer(app, tool, browser));
  print(`${count} components`, samples);
}

async function measurePackages(app, browser) {
  const samples = {};
  await interleave(toolsFor('packages'), samples, (tool) => coldBuild(app, tool, browser));
  print('Mostly packages', samples);
}

const DATA_FILES = [
  ['csv', 0],
  ['csv', 2],
  ['csv', 20],
  ['md', 5],
];

install();
console.log(`${cpus().length} x ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}`);
const browser = await launchChromium();
try {
  for (const count of sizes) await measureComponents(count, browser);
  const app = join(bench, 'work/packages');
  generatePackages(app);
  await measurePackages(app, browser);
  console.log(
    `\nLoading the package and calling createConfig() adds ${Math.round(await loadTime(app))} ms to loading webpack.`,
  );
  for (const [format, megabytes] of values.quick ? [] : DATA_FILES) {
    const { seconds, memory } = await dataBuild(app, tools.prefab, format, megabytes);
    console.log(`A .${format} file of ${megabytes} MB builds in ${seconds.toFixed(1)} s and ${Math.round(memory)} MB.`);
  }
} finally {
  await browser.close();
}
