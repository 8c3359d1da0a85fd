const { browserTest, build, png, project, RED } = require('../../support');

describe('back ends', () => {
  const files = {
    'src/app.js': "import './app.css'; window.result = import('./lazy').then(() => 'loaded');",
    'src/app.css': 'a { background: url(./a.png) }',
    'src/a.png': png(41),
    'src/lazy.js': "import './lazy.css';",
    'src/lazy.css': 'body { color: red }',
    'src/print.css': 'a { top: 0 }',
  };
  const options = { entry: { app: './src/app.js', print: './src/print.css' }, html: false, manifest: true };

  test('the manifests carry publicPath, and list files in load order', async () => {
    const site = await build(files, {
      ...options,
      entry: { ...options.entry, more: { import: './src/lazy.js', dependOn: 'app' } },
      publicPath: '/build/',
      hashing: false,
    });
    expect(JSON.parse(site.text('dist/entrypoints.json')).entrypoints).toEqual({
      app: { js: ['/build/js/runtime.js', '/build/js/app.js'], css: ['/build/css/app.css'] },
      print: { js: [], css: ['/build/css/print.css'] },
      more: {
        js: ['/build/js/runtime.js', '/build/js/app.js', '/build/js/more.js'],
        css: ['/build/css/app.css', '/build/css/more.css'],
      },
    });
    expect(JSON.parse(site.text('dist/manifest.json'))).toMatchObject({
      'app.js': '/build/js/app.js',
      'src/a.png': '/build/assets/a.png',
    });
  });

  test('a clash with a copied manifest points to manifest.filename', async () => {
    expect(await project({ ...files, 'public/manifest.json': '{}' }, options).fail()).toContain('"manifest.filename"');
  });

  browserTest(
    'integrity covers the page, lazy chunks and entrypoints.json, and a changed file is refused',
    async () => {
      const site = await build(files, { ...options, html: true, integrity: true, env: 'staging' });
      const page = await site.open();
      expect([await page.result(), await page.css('body', 'color')]).toEqual(['loaded', RED]);
      const { entrypoints, integrity } = JSON.parse(site.text('dist/entrypoints.json'));
      expect(await page.getAttribute('script[src*=app]', 'integrity')).toBe(integrity[entrypoints.app.js.at(-1)]);

      for (const pattern of [/js\/\d.*js$/, /css\/\d.*css$/, /js\/app.*js$/]) {
        const file = `dist/${site.list(pattern)[0]}`;
        const original = site.text(file);
        site.write({ [file]: `${original}\n` });
        const tampered = await site.open('', { lenient: true });
        expect(await tampered.result().catch(() => 'refused')).not.toBe('loaded');
        expect(tampered.problems.join()).toMatch(/integrity/);
        site.write({ [file]: original });
      }
    },
  );
});

browserTest('integrity covers a preloaded stylesheet', async () => {
  const site = await build(
    {
      'src/index.js':
        "window.result = import('./outer').then(() => [...document.querySelectorAll('link[rel=preload]')].map((link) => link.as + Boolean(link.integrity)).sort());",
      'src/outer.js': "self.open2 = () => import(/* webpackPreload: true */ './inner');",
      'src/inner.js': "import './a.css'; self.a = 1;",
      'src/a.css': 'a { top: 0 }',
    },
    { integrity: true },
  );
  expect(await (await site.open()).result()).toEqual(['scripttrue', 'styletrue']);
});
