const { setTimeout: sleep } = require('node:timers/promises');
const { BLUE, browserTest, listen, project, RED, until, visit } = require('../../support');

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
  await page.mark();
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
      await page.waitForFunction(() => document.querySelectorAll('link').length === 2);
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
    await page.mark();
    const links = await page.locator('link').count();
    // Slow enough that whatever one edit sets off is still loading when the next arrives.
    const DELAY = 500;
    let askedAt;
    await page.route(/\.css/, (route) => {
      askedAt = Date.now();
      return sleep(DELAY).then(() => route.continue());
    });
    for (const order of ['2', '3']) {
      for (const [file, selector] of Object.entries({ 'src/a.css': 'html', 'src/shared.css': 'body' })) {
        site.write({ [file]: `${selector} { order: ${order} }` });
        await page.waitForCss(selector, 'order', order);
      }
    }
    // A save may be built twice, so the last value can show before the last swap has begun.
    await until(
      async () => Date.now() - askedAt > 2 * DELAY && (await page.locator('link').count()) === links,
      () => `the page kept more than its ${links} stylesheets`,
    );
    expect(await page.result()).toBe('not reloaded');
  },
);

browserTest.each(['print', 'app'])(
  "a style-only entry updates in place in a back end's page with the scripts of %s",
  async (scripts) => {
    const site = project(
      { 'src/app.js': '', 'src/print.scss': 'body { color: red }' },
      { entry: { app: './src/app.js', print: './src/print.scss' }, html: false, manifest: true },
    );
    await site.serve();
    await until(() => site.exists('dist/entrypoints.json'));
    const { entrypoints } = JSON.parse(site.text('dist/entrypoints.json'));
    const html = `<link rel="stylesheet" href="${entrypoints.print.css}">${entrypoints[scripts].js.map((url) => `<script defer src="${url}"></script>`).join('')}`;
    const origin = await listen((_, response) => response.setHeader('content-type', 'text/html').end(html));
    const page = await visit('about:blank');
    await page.connected(() => page.goto(origin));
    await page.mark();
    for (const colour of [BLUE, RED]) {
      site.write({ 'src/print.scss': `body { color: ${colour} }` });
      await page.waitForCss('body', 'color', colour);
    }
    expect(await page.result()).toBe('not reloaded');
  },
);

browserTest('an error that a partial causes in its importer goes when the partial is mended', async () => {
  const site = project({
    'src/_ink.scss': '',
    'src/a.scss': "@use 'ink'; body { color: ink.$c }",
    'src/index.js': "import './a.scss';",
  });
  const page = await site.dev('/', { lenient: true });
  await page.waitForSelector('[id$=dev-server-client-overlay]');
  site.write({ 'src/_ink.scss': '$c: blue;' });
  await page.waitForCss('body', 'color', BLUE);
});
