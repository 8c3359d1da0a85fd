const { once } = require('node:events');
const { get } = require('node:http');
const { BLUE, browserTest, freePort, listen, png, project, RED, show, until, visit } = require('../../support');

browserTest(
  'a deep route reloads on changes to the template, public/ and .env, and the overlay comes and goes',
  async () => {
    const code = `${show('<img src="/a.png">')} document.body.dataset.api = import.meta.env.PUBLIC_API;`;
    const site = project({ 'src/index.html': '<h1>one</h1>', 'public/a.png': png(3), 'src/index.js': code });
    const page = await site.dev('/users/j.doe', { lenient: true });
    const reloads = async (files, condition) => {
      await page.connected(() => site.write(files));
      await page.waitForFunction(condition);
    };
    await reloads({ 'src/index.html': '<h1>two</h1>' }, () => document.querySelector('h1')?.textContent === 'two');
    await reloads({ 'public/a.png': png(4) }, () => document.querySelector('img')?.naturalWidth === 4);
    await reloads({ '.env': 'PUBLIC_API=new' }, () => document.body?.dataset.api === 'new');
    site.write({ 'src/index.js': 'const = ;' });
    const overlay = '[id$=dev-server-client-overlay]';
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
  await page.mark();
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

browserTest('the code that asks for an import() to be compiled is loaded once, not with every route', async () => {
  const site = project({
    'src/index.js': "window.load = () => Promise.all([import('./a'), import('./b')]);",
    'src/a.js': 'export default 1;',
    'src/b.js': 'export default 2;',
  });
  const page = await site.dev();
  const scripts = [];
  const keep = (response) => response.url().endsWith('.js') && scripts.push(response.text());
  page.on('response', keep);
  expect(await page.evaluate(async () => (await window.load()).map((each) => each.default))).toEqual([1, 2]);
  page.off('response', keep);
  const texts = await Promise.all(scripts);
  expect(texts.length).toBeGreaterThanOrEqual(2);
  expect(texts.filter((text) => /__resourceQuery|A hot update has failed/.test(text))).toEqual([]);
});

test('it proxies, checks the host, and takes another port when its own is in use', async () => {
  const api = await listen((request, response) => response.end(`api ${request.url}`));
  const sites = [0, 1].map(() => project({ 'src/index.js': '' }, { devServer: { proxy: { '/api': api } } }));
  const usual = String(await freePort());
  const origins = [];
  for (const site of sites) {
    const server = site.webpack(['serve'], { [`${ENGINE.toUpperCase()}_DEV_SERVER_BASE_PORT`]: usual }, site.startWarm);
    origins.push((await server.prints(/(?:Loopback|Local).*?(http:\/\/localhost:\d+)\//))[1]);
    expect(server.output).not.toContain('On Your Network');
  }
  expect(origins[0]).not.toBe(origins[1]);
  expect(await (await fetch(`${origins[1]}/api/x`)).text()).toBe('api /api/x');
  expect((await fetch(`${origins[1]}/missing.js`)).status).toBe(404);
  const [response] = await once(get(`${origins[1]}/`, { headers: { host: 'other.example' } }), 'response');
  expect(response.statusCode).toBe(403);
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
  await page.mark();
  site.write({ 'src/a.css': 'body { color: blue }' });
  await page.waitForCss('body', 'color', BLUE);
  expect(await page.result()).toBe('not reloaded');
});

browserTest(
  'with the default cache, edits reach the page, and so do those made while the server was down',
  async () => {
    const site = project(
      {
        'src/_ink.scss': '$ink: red;',
        'src/a.scss': "@use 'ink'; body { color: ink.$ink }",
        'src/lazy.js': "export default 'one';",
        'src/index.js': "import './a.scss'; window.loaded = import('./lazy').then((lazy) => lazy.default);",
      },
      'prefab.createConfig()',
    );
    const first = await site.dev('/', { lenient: true });
    expect(await first.evaluate(() => window.loaded)).toBe('one');
    site.write({ 'src/_ink.scss': '$ink: blue;' });
    await first.waitForCss('body', 'color', BLUE);
    await first.close();
    site.server.kill('SIGINT');
    await site.server.done;
    expect(site.list(/\.pack$/, 'node_modules/.cache')).not.toEqual([]);

    site.write({ 'src/_ink.scss': '$ink: red;', 'src/lazy.js': "export default 'two';" });
    const second = await site.dev();
    expect([await second.evaluate(() => window.loaded), await second.css('body', 'color')]).toEqual(['two', RED]);
    site.write({ 'src/_ink.scss': '$ink: blue;' });
    await second.waitForCss('body', 'color', BLUE);
  },
);

browserTest.each([
  [
    'template',
    'src/index.html',
    (word) => `<!doctype html><h1>${word}</h1>`,
    "document.querySelector('h1')?.textContent",
  ],
  ['.env', '.env', (word) => `PUBLIC_WORD=${word}`, 'window.word'],
])('a %s that is saved while the page reloads is shown', async (_, file, text, shown) => {
  const site = project({ 'src/index.js': 'window.word = import.meta.env.PUBLIC_WORD;', [file]: text('one') });
  const page = await site.dev('/', { lenient: true });
  // The entry arrives from before the second save, and the runtime from after it.
  let saved;
  await page.route(/js\/runtime\.js$/, async (route) => {
    await (saved ??= (async () => {
      await page.waitForResponse(/js\/main\.js$/, { timeout: 500 }).catch(() => {});
      const builds = site.server.output.split('Built').length;
      site.write({ [file]: text('three') });
      await until(() => site.server.output.split('Built').length > builds);
    })());
    await route.continue();
  });
  site.write({ [file]: text('two') });
  await page.waitForFunction(`${shown} === 'three'`);
});

test('a public folder that is made after the start is served', async () => {
  const site = project({ 'src/index.js': '' });
  const origin = await site.serve();
  site.write({ 'public/a.txt': 'late' });
  expect(await (await fetch(`${origin}/a.txt`)).text()).toBe('late');
});

browserTest('a lazy route updates after its file was gone, and after its importer was broken', async () => {
  const app =
    "import { lazy, Suspense } from 'react'; const Route = lazy(() => import('./Route')); export const App = () => <Suspense><Route /></Suspense>;";
  const route = (word) => ({ 'src/Route.jsx': `export default function Route() { return <p>${word}</p>; }` });
  const site = project({
    'package.json': { dependencies: { react: '*' } },
    'src/index.jsx':
      "import { createRoot } from 'react-dom/client'; import { App } from './App'; createRoot(document.getElementById('root')).render(<App />);",
    'src/App.jsx': app,
    ...route('one'),
  });
  const page = await site.dev('/', { lenient: true });
  await page.getByText('one').waitFor();
  for (const [word, damage] of Object.entries({
    two: () => site.remove('src/Route.jsx'),
    three: () => site.write({ 'src/App.jsx': '<' }),
  })) {
    damage();
    await page.waitForSelector('[id$=dev-server-client-overlay]');
    site.write({ 'src/App.jsx': app, ...route(word) });
    await page.getByText(word).waitFor();
  }
});

browserTest('import() loads when the web socket cannot connect', async () => {
  const site = project(
    {
      'src/index.js': "window.result = import('./late').then((late) => late.default);",
      'src/late.js': "export default import('./later').then(() => 7);",
      'src/later.js': '',
    },
    { devServer: { client: { webSocketURL: `ws://localhost:${await freePort()}/ws` } } },
  );
  expect(await (await visit(await site.serve(), { lenient: true })).result()).toBe(7);
});

browserTest(
  'two apps share one port, each with its routes, files and updates, and static adds to public/',
  async () => {
    const site = project(
      {
        'src/index.js': "window.result = 'shop';",
        'src/admin.js': "import './a.css'; window.result = import('./lazy').then(() => 'admin');",
        'src/lazy.js': '',
        'src/a.css': 'body { color: red }',
        'public/a.txt': '',
        'mocks/b.txt': '',
      },
      "[createConfig({ devServer: { static: 'mocks' } }), createConfig({ entry: './src/admin.js', outDir: 'dist-admin', publicPath: '/admin/' })]",
    );
    const page = await site.dev('/admin/users/1');
    expect(await page.result()).toBe('admin');
    site.write({ 'src/a.css': 'body { color: blue }' });
    await page.waitForCss('body', 'color', BLUE);
    const { origin } = new URL(page.url());
    expect(await (await visit(`${origin}/teas/1`)).result()).toBe('shop');
    for (const path of ['/a.txt', '/b.txt']) expect((await fetch(origin + path)).status).toBe(200);
  },
);

browserTest("a federated remote loads into another origin's page", async () => {
  const site = project(
    {
      'src/index.js': '',
      'src/answer.js': "import './a.css'; export default 42;",
      'src/a.css': 'body { color: blue }',
    },
    "merge(createConfig(), { plugins: [new (require('webpack').container.ModuleFederationPlugin)({ name: 'shop', filename: 'remote.js', exposes: { './answer': './src/answer.js' } })] })",
  );
  const html = `<script src="${await site.serve()}/remote.js"></script><script>window.result = shop.get('./answer').then((make) => make().default)</script><body>`;
  const page = await visit(await listen((_, response) => response.setHeader('content-type', 'text/html').end(html)));
  expect([await page.result(), await page.css('body', 'color')]).toEqual([42, BLUE]);
});
