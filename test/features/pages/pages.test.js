const { browserTest, build, png, RED, svg } = require('../../support');

const script = (name) => `(window.result ??= []).push('${name}');`;

browserTest('a template has variables and asset references together', async () => {
  const site = await build(
    {
      '.env': 'PUBLIC_API=https://api.test',
      'src/index.html': `<!doctype html><html><head><title><%- title %></title><link rel="icon" href="icon.svg"><link rel="stylesheet" href="./a.scss"></head><body>
        <h1><%= htmlWebpackPlugin.options.title %></h1><p id="raw"><%= note %></p><p id="text"><%- data.note %></p>
        <ul><% for (const item of list) { if (item > 1) { %><li><%= _.padStart(item, 2, '0') %><% } else { %><li>-<% } } %></ul>
        <p id="env"><%= PUBLIC_API %> <%= process.env.PUBLIC_API %> <%= import.meta.env.MODE %> <%= env.PUBLIC_API %></p>
        <img id="a" src="./a.png" srcset="./a.png 1x, ./b%20c.png 2x"><img id="b" src="<%= require('./a.png') %>"><video poster=a.png></video>
        <a href="later.pdf">x</a><script type="text/template"><%= forTheBrowser %></script></body></html>`,
      'src/a.png': png(41),
      'src/b c.png': png(42),
      'src/icon.svg': svg(3),
      'src/a.scss': '$c: red; h1 { color: $c }',
      'src/index.js': '',
    },
    { html: { title: '<b>A</b> & B', data: { note: '<i>n</i>', list: [1, 2] } } },
  );
  const page = await site.open('', { base: '/x/' });
  const texts = await Promise.all(
    ['h1', '#raw', '#text', 'ul', '#env', '[type="text/template"]'].map((selector) => page.textContent(selector)),
  );
  expect([await page.title(), ...texts]).toEqual([
    '<b>A</b> & B',
    '<b>A</b> & B',
    'n',
    '<i>n</i>',
    '-02',
    'https://api.test https://api.test production https://api.test',
    '<%= forTheBrowser %>',
  ]);
  const urls = await Promise.all(
    [
      ['#a', 'src'],
      ['#b', 'src'],
      ['video', 'poster'],
      ['[rel=icon]', 'href'],
    ].map((place) => page.getAttribute(...place)),
  );
  urls.push((await page.getAttribute('#a', 'srcset')).split(/,? /)[2]);
  expect(await Promise.all(urls.map(page.imageWidth))).toEqual([41, 41, 41, 3, 42]);
  expect([await page.css('h1', 'color'), await page.getAttribute('a', 'href')]).toEqual([RED, 'later.pdf']);
});

browserTest.each([
  '<!doctype html><p>no head',
  '<!DOCTYPE html><!-- </head> --><html><script>const a = "</head></body>" + `\\${1}\u2028`;</script><p>50<% sure',
  '<!doctype html>',
  Buffer.from('<!doctype html><meta charset="windows-1252"><title>caf\xe9</title>', 'latin1'),
])('%j is a valid template', async (html) => {
  const page = await (await build({ 'index.html': html, 'src/index.js': script('é') })).open();
  expect([await page.result(), await page.evaluate(() => document.compatMode)]).toEqual([['é'], 'CSS1Compat']);
});

browserTest.each([
  [{ inject: 'body' }, '<body><p>x</p></body>', 'BODY'],
  [{ inject: false }, '<head><%= htmlWebpackPlugin.tags.headTags %></head>', 'HEAD'],
])('%j places the scripts', async (html, template, parent) => {
  const page = await (
    await build(
      { 'index.html': template, 'src/index.js': 'window.result = document.currentScript.parentNode.tagName;' },
      { html },
    )
  ).open();
  expect(await page.result()).toBe(parent);
});

browserTest('glob entries give pages with only their own chunks, in subfolders too', async () => {
  const site = await build(
    {
      'node_modules/heavy/index.js': script('heavy'),
      'src/pages/shop/index.ts': `import 'heavy'; ${script('shop')}`,
      'src/pages/help/faq/index.ts': script('faq'),
      'src/pages/help/faq/index.html': '<img src="./a.png">',
      'src/pages/help/faq/a.png': png(41),
    },
    { entry: 'src/pages/**/index.ts', html: { favicon: 'src/pages/help/faq/a.png' } },
  );
  expect(site.list(/html/)).toEqual(['help/faq.html', 'shop.html']);
  expect(site.text('dist/help/faq.html')).not.toContain('vendor');
  const faq = await site.open('help/faq.html', { base: '/x/' });
  expect([
    await faq.result(),
    await faq.imageWidth(await faq.getAttribute('img', 'src')),
    await faq.imageWidth(await faq.getAttribute('[rel=icon]', 'href')),
  ]).toEqual([['faq'], 41, 41]);
  expect(await (await site.open('shop.html')).result()).toEqual(['heavy', 'shop']);
});

browserTest('html.pages takes a map or a glob', async () => {
  const files = {
    'src/a.js': script('a'),
    'src/b.js': script('b'),
    'views/one.html': '<title><%= title %></title>',
    'views/sub/two.html': '<p>two',
    'views/_part.html': '',
  };
  const entry = { a: './src/a.js', b: './src/b.js' };
  const site = await build(files, {
    entry,
    html: {
      template: 'views/one.html',
      pages: { 'x.html': { title: 'X', entries: ['b', 'a'] }, y: { title: 'Y', entries: ['a'] } },
    },
  });
  const [x, y] = [await site.open('x.html'), await site.open('y.html')];
  expect([await x.title(), await x.result(), await y.title(), await y.result()]).toEqual(['X', ['b', 'a'], 'Y', ['a']]);
  site.configure({ entry, html: { pages: 'views/**/*.html' } });
  await site.build();
  expect([site.list(/html/), await (await site.open('sub/two.html')).result()]).toEqual([
    ['one.html', 'sub/two.html'],
    ['a', 'b'],
  ]);
  site.configure({ entry, html: { pages: { x: { entries: ['c'] } } } });
  expect(await site.fail()).toContain('lists the entry "c", but the entries are: a, b');
});

browserTest('a page loads the entries that its own depend on', async () => {
  const site = await build(
    { 'src/app.js': "window.result.push('app');", 'src/base.js': "window.result = ['base'];" },
    {
      entry: { app: { import: './src/app.js', dependOn: 'base' }, base: './src/base.js' },
      html: { pages: { 'index.html': { entries: ['app'] } } },
    },
  );
  expect(await (await site.open()).result()).toEqual(['base', 'app']);
});

browserTest.each([
  ['index.html', '/src/index.ts'],
  ['src/index.html', './index.js'],
])('a script tag in %s for the entry %s runs it once', async (template, src) => {
  const site = await build({
    [template]: `<!doctype html><script type="module" src="${src}"></script><p>`,
    [`src/${src.split('/').at(-1)}`]: "import './a.css'; window.result = (window.result ?? 0) + 1;",
    'src/a.css': 'p { top: 0 }',
  });
  expect([await (await site.open()).result(), site.list(/^assets/)]).toEqual([1, []]);
});

browserTest("a template's own script is emitted as it is", async () => {
  const script = 'export const answer = 42;\nwindow.result = answer;\n';
  const site = await build({
    'src/index.html': '<script type="module" src="./own.js"></script>',
    'src/own.js': script,
    'src/index.js': '',
  });
  expect([site.read(/^assets/), await (await site.open()).result()]).toEqual([script, 42]);
});
