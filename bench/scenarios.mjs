import assert from 'node:assert/strict';
import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { serveFolder } from '../test/support/static-server.js';
import { component, stylesheet } from './generate.mjs';
import { gzipped, median, start, timed } from './measure.mjs';

let edits = 0;

async function assertRenders(page, tool) {
  await page.waitForSelector('[data-panel="2"]', { timeout: 60_000 });
  if (!tool.unstyled)
    await page.waitForFunction(
      () => getComputedStyle(document.querySelector('[data-panel="10"]')).paddingTop === '10px',
    );
}

export async function coldBuild(app, tool, browser) {
  rmSync(join(app, 'dist'), { recursive: true, force: true });
  const { seconds, memory } = await timed(tool.build, app, { NO_CACHE: '1', NODE_ENV: 'production' });
  const server = await serveFolder(join(app, 'dist'));
  const page = await browser.newPage();
  await page.goto(server.url + (tool.page ?? ''));
  await assertRenders(page, tool);
  assert.equal(await page.locator('[data-panel]').count(), 50);
  await page.close();
  server.close();
  return { cold: seconds, memory, js: gzipped(join(app, 'dist'), '.js'), css: gzipped(join(app, 'dist'), '.css') };
}

/** A first build that writes the cache, then a new process after one edit. */
export async function cachedBuilds(app, tool) {
  rmSync(join(app, 'node_modules/.cache/webpack-prefab'), { recursive: true, force: true });
  const first = await timed(tool.build, app);
  writeFileSync(join(app, 'src/panels/Panel3.tsx'), component(3, `Edit ${++edits}`));
  const warm = await timed(tool.build, app);
  writeFileSync(join(app, 'src/panels/Panel3.tsx'), component(3));
  return { first: first.seconds, warm: warm.seconds };
}

async function freePort() {
  const probe = createServer().listen(0);
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** Seconds from writing a file until the page shows it; the median of five. */
async function hotUpdate(page, file, content, shows) {
  const times = [];
  for (let round = 0; round < 5; round++) {
    await sleep(800);
    const value = ++edits;
    const began = performance.now();
    writeFileSync(file, content(value));
    await page.waitForFunction(shows, value, { polling: 5, timeout: 120_000 });
    times.push((performance.now() - began) / 1000);
  }
  assert(await page.evaluate(() => window.sameDocument), 'the page reloaded');
  return median(times);
}

/** From starting the dev server to a rendered page, then hot updates. `primeOnly` just fills the tool's cache. */
export async function devServer(app, tool, browser, primeOnly) {
  const port = await freePort();
  const url = `http://localhost:${port}/${tool.page ?? ''}`;
  const [style, script] = ['Panel2.module.css', 'Panel2.tsx'].map((name) => join(app, 'src/panels', name));
  const page = await browser.newPage();
  const began = performance.now();
  const server = start([...tool.serve, '--port', String(port)], app);
  try {
    while (!(await fetch(url, { headers: { accept: 'text/html' } }).catch(() => undefined))?.ok) {
      assert.equal(server.exitCode, null, server.output);
      await sleep(25);
    }
    await page.goto(url, { timeout: 600_000 });
    await assertRenders(page, tool);
    const devStart = (performance.now() - began) / 1000;
    if (primeOnly) return {};
    await page.evaluate(() => (window.sameDocument = true));
    return {
      devStart,
      hotCss: await hotUpdate(
        page,
        style,
        (value) => stylesheet(2, value),
        (value) => getComputedStyle(document.querySelector('[data-panel="2"]')).order === `${value}`,
      ),
      hotJs: await hotUpdate(
        page,
        script,
        (value) => component(2, `Edit ${value}`),
        (value) => document.querySelector('[data-panel="2"] h3').textContent === `Edit ${value}`,
      ),
    };
  } catch (error) {
    throw new Error(`${tool.serve.join(' ')} failed:\n${server.output.slice(-3000)}`, { cause: error });
  } finally {
    await page.close();
    // As Ctrl-C would, which lets a tool save its cache.
    if (server.kill('SIGINT')) await once(server, 'exit');
    writeFileSync(style, stylesheet(2));
    writeFileSync(script, component(2));
  }
}

/** The milliseconds that loading this package and calling it add to loading webpack. */
export async function loadTime(app) {
  const base = "require('webpack').Compiler;";
  const samples = [];
  for (let round = 0; round < 11; round++) {
    const [alone, withPrefab] = [
      await timed(['-e', base], app),
      await timed(['-e', `${base} require('webpack-prefab').createConfig();`], app),
    ];
    samples.push((withPrefab.seconds - alone.seconds) * 1000);
  }
  return median(samples);
}

const DATA = {
  csv: [
    'id,name,note,price,day\n',
    (id) => `${id},Tea number ${id % 977},"Leaves, dried",${(id % 5000) / 100},2024-01-02\n`,
  ],
  md: [
    '# Teas\n\n',
    (id) =>
      `## Tea ${id}\n\nLeaves, *dried* and **rolled**, from [a garden](https://example.com/${id}).\n\n- Steep for \`${id % 7}\` minutes\n- Serve hot\n\n`,
  ],
};

/** A whole build that imports one data file of this many megabytes. */
export function dataBuild(app, tool, format, megabytes) {
  const [head, item] = DATA[format];
  let text = head;
  for (let id = 0; text.length < megabytes * 1e6; id++) text += item(id);
  writeFileSync(join(app, `data.${format}`), text);
  writeFileSync(join(app, 'data.js'), `import data from './data.${format}'; self.data = data;`);
  return timed([...tool.build, '--entry-reset', '--entry', './data.js'], app, { NO_CACHE: '1' });
}
