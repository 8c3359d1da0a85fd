const { existsSync, mkdirSync, readdirSync, symlinkSync } = require('node:fs');
const { join } = require('node:path');
const { afterTest, browserTest, example, onRspack, Project, REPOSITORY, until, visit } = require('../support');
const { chromiumPath } = require('../support/chromium');
const { serveFolder } = require('../support/static-server');

const BRAND = 'rgb(79, 70, 229)';
const imageWidths = (page) =>
  page.$$eval('img', (images) => Promise.all(images.map((image) => image.decode().then(() => image.naturalWidth))));

async function startServer(site, script) {
  const server = site.start([script], { PORT: '0' });
  return (await server.prints(/http:\S+/))[0];
}

/** Its hook only works if the remote has the host's React. */
async function useBasket(page) {
  await page.click('button');
  await page.getByText('In the basket: 1').waitFor();
  expect(await page.css('button', 'color')).toBe(BRAND);
}

async function useRenderedMenu(origin, open = visit) {
  const url = new URL('/menu', origin).href;
  const html = await (await fetch(url, { headers: { accept: 'text/html' } })).text();
  expect(html).toMatch(/<link rel="preload" as="script" href="[^"]*\/js\/[^]*Cups of tea[^]*Sencha and oolong/);
  const page = await open(url);
  await page.click('button');
  await page.getByText('Cups of tea: 1').waitFor();
  expect([await page.css('button', 'color'), await page.css('.menu', 'font-style'), await imageWidths(page)]).toEqual([
    BRAND,
    'italic',
    [48],
  ]);
  return page;
}

/** What each example must do in Chromium. */
const checks = {
  async basic(site) {
    const page = await site.open('', { base: '/any/where/' });
    expect([await page.css('h1', 'color'), await imageWidths(page)]).toEqual([BRAND, [48]]);
  },

  async 'react-dashboard'(site) {
    const page = await site.open();
    expect([
      await page.css('.text-primary', 'color'),
      await page.css('[aria-current=true]', 'background-color'),
      await imageWidths(page),
    ]).toEqual([BRAND, BRAND, [48]]);
    await page.waitForFunction(() =>
      [...document.fonts].some((font) => font.status === 'loaded' && font.family.includes('Awesome')),
    );
    await Promise.all([page.waitForResponse(/\.js$/), page.click('text=Orders')]);
    expect(await page.innerText('tbody tr:nth-child(3)')).toBe('0043\tOolong, roasted\t9\t€108.00\tshipped');
  },

  async 'env-presets'(site, mode) {
    expect(await (await site.open()).innerText('body')).toBe(
      mode === 'production' ? 'production | https://api.example.com' : 'development | http://localhost:3000',
    );
    await site.build(['--env', 'preset=qa', '--no-cache']);
    expect(await (await site.open('', { base: '/qa/' })).innerText('body')).toBe(
      'production | https://qa.api.example.com | Test data only',
    );
  },

  async overrides(site) {
    const page = await site.open();
    expect([await imageWidths(page), await page.getAttribute('p svg', 'width')]).toEqual([[48], '24']);
  },

  async 'styles-only'(site) {
    const page = await site.open('preview.html');
    expect([
      await page.css('h1', 'color'),
      await page.backgroundWidth('h1'),
      await page.css('p', 'outline-style'),
    ]).toEqual([BRAND, 48, 'dashed']);
  },

  async themes(site) {
    const page = await site.open();
    for (const paper of ['rgb(255, 255, 255)', 'rgb(23, 26, 43)', 'rgb(255, 255, 255)']) {
      await page.waitForCss('body', 'background-color', paper);
      await page.click('button');
    }
  },

  async tailwind(site) {
    const page = await site.open();
    expect([await page.css('h1', 'background-color'), await page.css('h1', 'padding-top')]).toEqual([BRAND, '24px']);
  },

  async data(site) {
    expect((await (await site.open()).locator('pre').allTextContents()).map((text) => JSON.parse(text))).toEqual([
      [
        { tea: 'Sencha', price: 9.5 },
        { tea: 'Assam', price: 7.25 },
      ],
      [{ code: '007', tins: '12' }],
      { shops: { shop: [{ '@id': '01', '#text': 'Harbour' }] } },
      { title: 'Tea shop', country: 'no' },
      { opened: '2020-03-01', days: ['Mon', 'Fri'] },
      { green: 75 },
    ]);
  },

  async blog(site) {
    const page = await site.open('', { base: '/blog/' });
    const pdf = await page.$eval('a', (link) => fetch(link.href).then((response) => response.text()));
    expect([await imageWidths(page), pdf.slice(0, 4)]).toEqual([[640, 48], '%PDF']);
  },

  async three(site) {
    const pixels = await (await site.open('', { base: '/shop/' })).locator('canvas').evaluate((canvas) => {
      const context = new OffscreenCanvas(400, 400).getContext('2d');
      context.drawImage(canvas, 0, 0);
      const { data } = context.getImageData(0, 0, 400, 400);
      const count = (colour) =>
        data.filter((_, at) => at % 4 === 0 && colour.every((value, part) => Math.abs(data[at + part] - value) < 6))
          .length;
      return [count([255, 128, 0]), count([0, 64, 255])];
    });
    expect(Math.min(...pixels)).toBeGreaterThan(10_000);
  },

  async 'multi-page'(site) {
    const page = await site.open();
    expect([await page.innerText('body'), await page.css('h1', 'color')]).toEqual([
      expect.stringContaining('home page has loaded'),
      'rgb(0, 0, 0)',
    ]);
    await page.click('text=About');
    await page.getByText('about page has loaded').waitFor();
    expect([await page.css('h1', 'color'), await imageWidths(page)]).toEqual(['rgb(15, 118, 110)', [48]]);
  },

  async vue(site) {
    const page = await site.open();
    await page.click('button');
    expect([
      await page.innerText('button'),
      await page.css('button', 'color'),
      await page.css('main', 'display'),
      await imageWidths(page),
    ]).toEqual(['Cups of tea: 1', BRAND, 'flex', [48]]);
  },

  async backend(site) {
    const page = await visit(await startServer(site, 'server.mjs'));
    await page.getByText('From the server, enhanced in the browser').waitFor();
    expect([await page.css('h1', 'color'), await page.getAttribute('script', 'integrity')]).toEqual([
      BRAND,
      expect.stringMatching(/^sha384-/),
    ]);
  },

  async federation(site) {
    await useBasket(await site.open());
  },

  async pwa(site) {
    const server = await serveFolder(site.path('dist'), '/app/');
    afterTest(server.close);
    const page = await visit(server.url);
    await page.getByText('Ready to go offline').waitFor();
    server.close();
    await page.reload();
    const manifestUrl = await page.locator('link[rel=manifest]').evaluate((link) => link.href);
    const manifest = await page.evaluate(async (url) => (await fetch(url)).json(), manifestUrl);
    expect([
      await page.css('h1', 'color'),
      new URL(manifest.start_url, manifestUrl).href,
      await page.imageWidth(new URL(manifest.icons[0].src, manifestUrl).href),
    ]).toEqual([BRAND, server.url, 48]);
  },

  async library(site) {
    const render = (load) => `(async () => {
      const [{ Noun }, { Counter }] = [${load('example-library')}, ${load('example-library/counter')}];
      const { createElement } = require('react');
      console.log(require('react-dom/server').renderToString(createElement(Noun, { value: 'cup' }, createElement(Counter, { start: 2 }))));
    })()`;
    for (const load of [(name) => `await import('${name}')`, (name) => `require('${name}')`]) {
      site.write({ 'render.cjs': render(load) });
      const [, name] = /<span class="(.+)">2 cups<\/span>/.exec(await site.node(['render.cjs']));
      expect(site.text('dist/css/main.css')).toContain(`.${name}`);
    }
  },

  async wordpress(site) {
    const core = `window.wp = { blocks: { registerBlockType: (name, { edit }) => (window.result = [name, edit()]) },
      blockEditor: { useBlockProps: () => ({}) }, i18n: { __: (text) => text } };
      window.ReactJSXRuntime = { jsx: (type, { children }) => children };`;
    site.write({
      'index.html': `<link rel="stylesheet" href="build/notice/style-index-rtl.css"><p class="wp-block-example-notice">a</p>
        <script>${core}</script><script src="build/notice/index.js"></script>`,
    });
    const page = await site.open('', { out: '.' });
    expect([await page.result(), await page.css('p', 'border-right-color')]).toEqual([
      ['example/notice', 'We are open.'],
      BRAND,
    ]);
    expect(site.text('build/notice/index.asset.php')).toContain(
      "array('react-jsx-runtime', 'wp-block-editor', 'wp-blocks', 'wp-i18n')",
    );
  },

  async 'laravel-mix'(site, mode) {
    const urls = JSON.parse(site.text('public/mix-manifest.json'));
    expect(urls['/js/app.js']).toMatch(mode === 'production' ? /^\/js\/app\.js\?id=\w{32}$/ : /^\/js\/app\.js$/);
    const scripts = ['legacy', 'manifest', 'vendor', 'app'].map(
      (name) => `<script src="${urls[`/js/${name}.js`]}"></script>`,
    );
    site.write({
      'public/index.html': `<link rel="stylesheet" href="${urls['/css/app.css']}"><h1></h1>${scripts.join('')}`,
    });
    const page = await site.open('', { out: 'public' });
    expect([
      await page.innerText('h1'),
      await page.css('h1', 'color'),
      await page.css('h1', 'font-style'),
      await page.backgroundWidth('h1'),
    ]).toEqual(['Welcome to Green Leaf', BRAND, 'italic', 48]);
  },

  async ssr(site) {
    await useRenderedMenu(await startServer(site, 'dist-ssr/js/main.js'));
  },

  async command(site) {
    expect(site.text('dist/main.mjs')).toMatch(/^#!\/usr\/bin\/env node\n/);
    expect(await site.node(['dist/main.mjs'], { env: { TEA: 'oolong' } })).toContain('Brew oolong for 4 minutes.');
  },

  async extension(site) {
    expect(site.js).not.toMatch(/\beval\(/);
    site.write({ 'site/index.html': '<p>one two three' });
    const server = await serveFolder(site.path('site'));
    afterTest(server.close);
    const context = await require('playwright-core').chromium.launchPersistentContext(site.path('profile'), {
      executablePath: chromiumPath,
      ignoreDefaultArgs: ['--disable-extensions'],
      args: [`--load-extension=${site.path('dist')}`],
    });
    afterTest(() => context.close());
    const worker = context.serviceWorkers()[0] ?? (await context.waitForEvent('serviceworker'));
    const page = await context.newPage();
    await page.goto(server.url);
    expect(
      await page.locator('.word-count').evaluate((aside) => [aside.textContent, getComputedStyle(aside).color]),
    ).toEqual(['3 words', BRAND]);
    await page.goto(worker.url().replace('js/background.js', 'popup.html'));
    expect(await page.innerText('body')).toContain('word count');
  },
};

/** Hashes and chunk ids depend on where the loaders lie relative to the project. */
const stable = (text) =>
  text
    .replace(/\.[\da-f]{8}\./g, '.HASH.')
    .replace(/(?<=\/)\d+(?=\.HASH|\.[cm]?js|\.css)/g, 'ID')
    // In development, a chunk of packages is named after their path.
    .replace(/vendor-[\w-]*node_modules[\w-]*/g, 'vendor-PATH')
    .replace(/sha384-[\w+/=]+/g, 'sha384-HASH');

const names = readdirSync(join(REPOSITORY, 'examples')).filter((name) =>
  existsSync(join(REPOSITORY, 'examples', name, 'webpack.config.ts')),
);

const sites = new Map();

describe.each(
  names.flatMap((name) =>
    (onRspack || name === 'library' ? ['production'] : ['development', 'production']).map((mode) => [name, mode]),
  ),
)('%s in %s', (name, mode) => {
  let building;
  const built = () =>
    (building ??= (async () => {
      // One goes through the real command, which has to load the TypeScript config.
      const site = name === 'basic' && mode === 'production' ? example(name).spawning() : example(name);
      await site.build(['--mode', mode, '--no-cache'], { NODE_OPTIONS: '--throw-deprecation' });
      sites.set(`${name} ${mode}`, site);
      return site;
    })());

  test('emits these files, without a warning', async () => {
    const site = await built();
    expect(site.output).not.toMatch(/warning/i);
    const files = ['dist', 'dist-ssr', 'build', name === 'laravel-mix' ? 'public' : 'public/build'].flatMap((out) =>
      site.list(/./, out).map((file) => `${out}/${file}`),
    );
    expect(files.map(stable).sort().join('\n')).toMatchSnapshot('files');
    const telling = files.filter(
      (file) => /(?:index|popup)\.html$|entrypoints\.json$|\.css$/.test(file) && site.text(file).length < 1000,
    );
    if (mode === 'production')
      expect(
        telling
          .map((file) => stable(`${file}: ${site.text(file)}`))
          .sort()
          .join('\n'),
      ).toMatchSnapshot('small files');
  });

  browserTest('works', async () => checks[name](await built(), mode));
});

browserTest('purge leaves the dashboard working, with under half of its CSS', async () => {
  const site = sites.get('react-dashboard production') ?? example('react-dashboard');
  if (!site.css) await site.build(['--no-cache']);
  const before = site.css.length;
  site.write({
    'webpack.config.ts':
      "import { createConfig } from 'webpack-prefab'; export default createConfig({ purge: { safelist: [/^text-bg-/] } });",
  });
  await site.build(['--no-cache']);
  expect(site.css.length).toBeLessThan(before / 2);
  await checks['react-dashboard'](site);
});

browserTest(
  'the ssr example renders under the dev server, and an edit reaches both the page and the server',
  async () => {
    const site = example('ssr');
    const origin = await site.serve();
    const page = await useRenderedMenu(origin, async (url) => {
      const blank = await visit('about:blank');
      await blank.connected(() => blank.goto(url));
      return blank;
    });
    site.write({ 'src/App.tsx': site.text('src/App.tsx').replace('Cups of', 'Pots of') });
    await page.getByText('Pots of tea: 1').waitFor();
    await until(async () =>
      (await (await fetch(origin, { headers: { accept: 'text/html' } })).text()).includes('Pots of'),
    );
  },
);

browserTest('the federation example works under the dev server', async () =>
  useBasket(await example('federation').dev()),
);

describe.each([
  ['handbook', '(c) 2026 Tea Ltd'],
  ['shop', '(c) 2026 Tea Ltd and the shop'],
])("the company's preset in the %s", (name, notice) => {
  function app() {
    const { path } = example('company-preset');
    mkdirSync(path('node_modules/@example'), { recursive: true });
    symlinkSync(path('preset'), path('node_modules/@example/preset'), 'junction');
    const manifest = require(path(`apps/${name}/package.json`));
    return new Project({ 'package.json': manifest }, null, path(`apps/${name}`));
  }

  browserTest('builds a page that works', async () => {
    const site = app();
    const qa = name === 'handbook';
    expect(await site.build(['--no-cache', ...(qa ? ['--env', 'preset=qa'] : [])])).not.toMatch(/warning/i);
    expect(site.list().map(stable).join('\n')).toMatchSnapshot('files');
    const text = qa ? `${notice} and its testers` : notice;
    expect(site.read(/main.*js$/)).toContain(`/*! ${text} */`);
    expect(await (await site.open('', { base: qa ? '/qa/' : '/' })).innerText('footer')).toBe(text);
  });

  test('passes its tests in Jest', async () =>
    expect(await app().node([join(REPOSITORY, 'node_modules/jest/bin/jest.js'), '-i'])).toMatch(/Tests: +1 passed/));
});
