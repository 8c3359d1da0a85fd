// Builds one generated app with every tool, interleaved, and prints medians.
// Usage: npm run bench -- [--components 1000,10000] [--rounds 3] [--tools prefab,floor] [--no-dev]
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, rmSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { launchChromium } from '../test/support/chromium.js';
import { generate } from './generate.mjs';
import { median } from './measure.mjs';
import { cachedBuilds, coldBuild, dataBuild, devServer, loadTime } from './scenarios.mjs';
import { tools } from './tools.mjs';

const { values } = parseArgs({
  options: {
    components: { type: 'string', default: '1000,10000' },
    rounds: { type: 'string', default: '3' },
    tools: { type: 'string', default: Object.keys(tools).join() },
    'no-dev': { type: 'boolean' },
  },
});
const names = values.tools.split(',');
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
  ['cold', 'cold build', 's', 1],
  ['memory', 'peak memory', 'MB', 0],
  ['js', 'gzip JS', 'kB', 1],
  ['css', 'gzip CSS', 'kB', 1],
  ['first', 'first cached build', 's', 1],
  ['warm', 'warm rebuild', 's', 1],
  ['devStart', 'dev start', 's', 1],
  ['hotCss', 'hot CSS', 's', 3],
  ['hotJs', 'hot JS', 's', 3],
];

async function measure(count, browser) {
  const app = join(bench, 'work', `app-${count}`);
  generate(app, count);
  cpSync(join(bench, 'configs'), join(app, 'configs'), { recursive: true });
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  const served = values['no-dev']
    ? []
    : names.filter((name) => tools[name].serve && !(count > 1000 && tools[name].slow));
  for (const name of served) await devServer(app, tools[name], browser, true);

  for (let round = 0; round < Number(values.rounds); round++) {
    for (const name of served) samples[name].push(await devServer(app, tools[name], browser));
  }
  for (let round = 0; round < Number(values.rounds); round++) {
    for (const name of names) {
      samples[name].push(await coldBuild(app, tools[name], browser));
      if (tools[name].cached) samples[name].push(await cachedBuilds(app, tools[name]));
    }
  }

  const row = (cells) => console.log(`| ${cells.join(' | ')} |`);
  console.log(`\n${count} components, medians of ${values.rounds}\n`);
  row(['tool', ...COLUMNS.map(([, title]) => title)]);
  row(['---', ...COLUMNS.map(() => '---')]);
  for (const name of names) {
    const cell = ([key, , unit, digits]) =>
      median(samples[name].flatMap((sample) => sample[key] || []))
        ?.toFixed(digits)
        .concat(' ', unit) ?? '';
    row([name, ...COLUMNS.map(cell)]);
  }
  return app;
}

install();
console.log(`${cpus().length} x ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}`);
const browser = await launchChromium();
try {
  let app;
  for (const count of values.components.split(',')) app = await measure(Number(count), browser);
  console.log(
    `\nLoading the package and calling createConfig() adds ${Math.round(await loadTime(app))} ms to loading webpack.`,
  );
  for (const [format, megabytes] of [
    ['csv', 0],
    ['csv', 2],
    ['csv', 20],
    ['md', 5],
  ]) {
    const { seconds, memory } = await dataBuild(app, tools.prefab, format, megabytes);
    console.log(`A .${format} file of ${megabytes} MB builds in ${seconds.toFixed(1)} s and ${Math.round(memory)} MB.`);
  }
} finally {
  await browser.close();
}
