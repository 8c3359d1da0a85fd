const { once } = require('node:events');
const { createServer, get } = require('node:http');
const { setTimeout: sleep } = require('node:timers/promises');
const { afterTest, BLUE, browserTest, png, project, RED, show, svg, until, visit } = require('./support');

const mark = (page) => page.evaluate(() => void (window.result = 'not reloaded'));

async function listen(handler) {
  const server = createServer(handler);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterTest(() => server.close().closeAllConnections());
  return `http://localhost:${server.address().port}`;
}

browserTest.each([{}, { css: { extract: false } }])('CSS modules update without a reload, with %j', async (options) => {
  const site = project(
    {
      'src/a.module.css': '.a { color: red }',
      'src/index.js': "import s from './a.module.css'; document.body.className = s.a;",
    },
    options,
  );
  const page = await site.dev();
  await page.waitForCss('body', 'color', RED);
  await mark(page);
  site.write({ 'src/a.module.css': '.a { color: blue }' });
  await page.waitForCss('body', 'color', BLUE);
  expect(await page.result()).toBe('not reloaded');
});

browserTest('a hot update never shows the page unstyled, or with an older stylesheet', async () => {
  const site = project({
    'src/a.css': 'html { order: 1 }',
    'src/b.css': 'body { order: 1 }',
    'src/lazy.js': "import './b.css';",
    'src/index.js': "import './a.css'; import('./lazy');",
  });
  const page = await site.dev();
  await page.waitForCss('body', 'order', '1');
  // A slow answer widens any gap between the old stylesheet and the new.
  await page.route(/\.css/, (route) => sleep(60).then(() => route.continue()));
  await page.evaluate(() => {
    window.result = [];
    setInterval(() => {
      const now = [document.documentElement, document.body].map((element) => getComputedStyle(element).order).join();
      if (window.result.at(-1) !== now) window.result.push(now);
    });
  });
  for (const order of ['2', '3']) {
    for (const [file, selector] of Object.entries({ 'src/a.css': 'html', 'src/b.css': 'body' })) {
      site.write({ [file]: `${selector} { order: ${order} }` });
      await page.waitForCss(selector, 'order', order);
      await sleep(600);
    }
  }
  expect(await page.result()).toEqual(['1,1', '2,1', '2,2', '3,2', '3,3']);
  await page.waitForFunction(() => document.querySelectorAll('link').length === 2);
});

browserTest.each([{}, { css: { singleFile: true } }])(
  'edits in quick succession leave no older stylesheet behind, with %j',
  async (options) => {
    const site = project(
      {
        'src/a.css': 'html { order: 1 }',
        'src/shared.css': 'body { order: 1 }',
        'src/a.js': "import './a.css'; import './shared.css';",
        'src/b.js': "import './shared.css';",
      },
      { entry: { a: './src/a.js', b: './src/b.js' }, ...options },
    );
    const page = await site.dev();
    await mark(page);
    const links = await page.locator('link').count();
    // Slow enough that whatever one edit sets off is still loading when the next arrives.
    await page.route(/\.css/, (route) => sleep(500).then(() => route.continue()));
    for (const order of ['2', '3']) {
      for (const [file, selector] of Object.entries({ 'src/a.css': 'html', 'src/shared.css': 'body' })) {
        site.write({ [file]: `${selector} { order: ${order} }` });
        await page.waitForCss(selector, 'order', order);
        await sleep(100);
      }
    }
    await sleep(1200);
    expect([await page.locator('link').count(), await page.result()]).toEqual([links, 'not reloaded']);
  },
);

browserTest(
  'a deep route reloads on changes to the template, public/ and .env, and the overlay comes and goes',
  async () => {
    const code = `${show('<img src="/a.png">')} document.body.dataset.api = import.meta.env.PUBLIC_API;`;
    const site = project({ 'src/index.html': '<h1>one</h1>', 'public/a.png': png(3), 'src/index.js': code });
    const page = await site.dev('/users/j.doe', { lenient: true });
    const settle = async (condition) => {
      await page.waitForFunction(condition);
      await sleep(700);
    };
    site.write({ 'src/index.html': '<h1>two</h1>' });
    await settle(() => document.querySelector('h1')?.textContent === 'two');
    site.write({ 'public/a.png': png(4) });
    await settle(() => document.querySelector('img')?.naturalWidth === 4);
    site.write({ '.env': 'PUBLIC_API=new' });
    await settle(() => document.body?.dataset.api === 'new');
    site.write({ 'src/index.js': 'const = ;' });
    const overlay = '#webpack-dev-server-client-overlay';
    expect(await page.frameLocator(overlay).locator('body').getByText('src/index.js:1').textContent()).toContain(
      'const = ;',
    );
    site.write({ 'src/index.js': code });
    await page.waitForSelector(overlay, { state: 'detached' });
  },
);

browserTest('an import() is compiled when it is first reached, with its styles, in a worker too', async () => {
  const site = project({
    'src/index.js': `window.load = () => import('./lazy').then((lazy) => lazy.default); window.never = () => import('./broken');
      window.work = () => new Promise((done) => (new Worker(new URL('./worker.js', import.meta.url)).onmessage = (event) => done(event.data)));`,
    'src/lazy.js': "import './a.css'; export default import('./deeper').then((deeper) => deeper.default);",
    'src/deeper.js': 'export default 7;',
    'src/a.css': 'body { color: red }',
    'src/worker.js': "import('./job').then((job) => postMessage(job.default));",
    'src/job.js': 'export default 8;',
    'src/broken.js': 'const = ;',
  });
  const page = await site.dev();
  await mark(page);
  expect([
    await page.evaluate(() => window.load()),
    await page.css('body', 'color'),
    await page.evaluate(() => window.work()),
  ]).toEqual([7, RED, 8]);
  site.write({ 'src/a.css': 'body { color: blue }' });
  await page.waitForCss('body', 'color', BLUE);
  expect(await page.result()).toBe('not reloaded');
  await page.reload();
  expect(await page.evaluate(() => window.load())).toBe(7);
  expect(site.server.output).not.toContain('ERROR');
});

test('it proxies, checks the host, and takes another port when its own is in use', async () => {
  const api = await listen((request, response) => response.end(`api ${request.url}`));
  const sites = [0, 1].map(() => project({ 'src/index.js': '' }, { devServer: { proxy: { '/api': api } } }));
  const origins = [];
  for (const site of sites) {
    const server = site.webpack(['serve']);
    origins.push(
      await until(
        () => /http:\/\/localhost:\d+(?=\/)/.exec(server.output.split('Loopback')[1] ?? '')?.[0],
        () => server.output,
      ),
    );
    expect(server.output).not.toContain('On Your Network');
  }
  expect(origins[0]).not.toBe(origins[1]);
  expect(await (await fetch(`${origins[1]}/api/x`)).text()).toBe('api /api/x');
  expect((await fetch(`${origins[1]}/missing.js`)).status).toBe(404);
  const [response] = await once(get(`${origins[1]}/`, { headers: { host: 'other.example' } }), 'response');
  expect(response.statusCode).toBe(403);
});

const react = (label) => ({
  'package.json': { dependencies: { react: '*' } },
  'src/logo.svg': svg(9, '<path stroke-width="2"/>'),
  'src/App.tsx': `import { useState } from 'react'; import Logo from './logo.svg?react';
    export function App() { const [count, set] = useState(0); return <button onClick={() => set(count + 1)}>${label} {count}<Logo className="logo" /></button>; }`,
  'src/index.tsx':
    "import { createRoot } from 'react-dom/client'; import { App } from './App'; createRoot(document.getElementById('root')!).render(<App />);",
});

browserTest('Fast Refresh keeps state', async () => {
  const site = project(react('before'));
  const page = await site.dev();
  await page.click('button');
  site.write({ 'src/App.tsx': react('after')['src/App.tsx'] });
  await page.getByText('after 1').waitFor();
  expect(await page.getAttribute('svg.logo path', 'stroke-width')).toBe('2');
});

browserTest('a watch build works from disk, has no Fast Refresh, and does not loop on CSS module types', async () => {
  const files = {
    ...react('watched'),
    'src/a.module.css': '.a { top: 0 }',
    'src/a.md': '![](./a.png)',
    'src/a.png': png(3),
  };
  files['src/index.tsx'] += "import './a.module.css'; import './a.md';";
  const site = project(files, { css: { modules: { types: true } } });
  const watcher = site.webpack(['--watch']);
  const builds = () => watcher.output.split('Built').length - 1;
  await until(builds, () => watcher.output);
  expect(await (await site.open()).textContent('button')).toBe('watched 0');
  expect(site.js).not.toMatch(/\$Refresh/);

  site.write({ 'src/a.module.css': '.b { top: 0 }', 'src/a.png': png(4) });
  await until(
    () =>
      site.text('src/a.module.css.d.ts').includes('"b"') &&
      site.contents()['assets/a.png'] === png(4).toString('latin1'),
  );
  await sleep(1500);
  const settled = builds();
  await sleep(1500);
  expect(builds()).toBe(settled);
});

const vue = (label, colour) => `<script setup lang="ts">
import { ref } from 'vue';
const count = ref<number>(0);
</script>
<template><button :class="$style.wide" @click="count++">${label} {{ (count as number) }}</button><img src="./a.png"></template>
<style scoped lang="scss">$c: ${colour}; button { color: $c; background: url(./a.png); }</style>
<style module>.wide { order: 5; }</style>`;

browserTest('Vue components build, and update in place', async () => {
  const site = project({
    'package.json': { dependencies: { vue: '*' } },
    'src/App.vue': vue('before', 'red'),
    'src/a.png': png(41),
    'src/index.ts': `import { createApp } from 'vue'; import App from './App.vue'; createApp(App).mount('#app'); ${show('<button id="outside">x</button>')}`,
  });
  await site.build();
  expect(site.js).not.toContain('__VUE_OPTIONS_API__');
  for (const page of [await site.open(), await site.dev()]) {
    const seen = [
      await page.css('button', 'color'),
      await page.css('button', 'order'),
      await page.backgroundWidth('button'),
      await page.imageWidth(await page.getAttribute('img', 'src')),
    ];
    expect(seen).toEqual([RED, '5', 41, 41]);
    expect(await page.css('#outside', 'color')).not.toBe(RED);
    if (!page.url().includes('localhost')) continue;
    await page.click('button');
    site.write({ 'src/App.vue': vue('after', 'blue') });
    await page.getByText('after 1').waitFor();
    await page.waitForCss('button', 'color', BLUE);
  }
});

browserTest("a back end's page loads from the dev server through the manifests on disk", async () => {
  const site = project(
    {
      'src/index.js': "import './a.css'; window.loaded = import('./lazy').then((lazy) => lazy.default);",
      'src/lazy.js': 'export default 7;',
      'src/a.css': 'body { color: red }',
      'public/secret.php': '<?php',
    },
    { outDir: 'public/build', publicPath: '/build/', html: false, manifest: true },
  );
  const origin = await site.serve();
  await until(() => site.exists('public/build/entrypoints.json'));
  const { js, css } = JSON.parse(site.text('public/build/entrypoints.json')).entrypoints.main;
  expect(JSON.parse(site.text('public/build/manifest.json'))['main.js']).toBe(`${origin}/build/js/main.js`);
  expect((await fetch(`${origin}/secret.php`)).status).toBe(404);

  const html = `<link rel="stylesheet" href="${css}">${js.map((url) => `<script defer src="${url}"></script>`).join('')}`;
  const page = await visit(await listen((_, response) => response.setHeader('content-type', 'text/html').end(html)));
  expect(await page.evaluate(() => window.loaded)).toBe(7);
  await mark(page);
  site.write({ 'src/a.css': 'body { color: blue }' });
  await page.waitForCss('body', 'color', BLUE);
  expect(await page.result()).toBe('not reloaded');
});
