const { BLUE, browserTest, build, GREEN, listen, png, RED, show } = require('../../support');

const entry = `import './reset.css'; import './a.css'; ${show('<p>x</p>')}`;
const colourOf = async (files, options) => {
  const page = await (
    await build({ 'src/reset.css': 'body { margin: 0 }', 'src/index.js': entry, ...files }, options)
  ).open();
  await page.waitForLoadState('networkidle');
  return page.css('p', 'color');
};

describe.each([{}, { env: 'development' }, { css: { extract: false } }])('with %j', (options) => {
  browserTest(
    'an import that is left to the browser works from any stylesheet, in its layer and under its conditions',
    async () => {
      const cdn = await listen((_, response) => response.setHeader('content-type', 'text/css').end('p { color: red }'));
      const files = {
        'public/green.css': 'p { color: green }',
        'src/a.css': `@layer low, Mid, high;\n@import '/green.css' layer(high);\n@import './b.css' layer(Mid) screen;\n@import './c.css' print;`,
        'src/b.css': `@import url(${cdn}/a.css) (min-width: 1px);\np { color: blue }`,
        'src/c.css': `@import url(${cdn}/a.css);`,
      };
      expect(await colourOf(files, options)).toBe(GREEN);
    },
  );
});

browserTest.each([
  [
    'two that import each other',
    { 'src/a.css': "@import './b.css'; p { color: blue }", 'src/b.css': "@import 'a.css'; p { color: red }" },
  ],
  ['one that imports itself', { 'src/a.css': "@import './a.css'; p { color: blue }" }],
  [
    'a cycle that is entered twice',
    {
      'src/a.css': "@import 'b.css'; @import 'c.css';",
      'src/b.css': "@import 'blue.css'; @import 'c.css';",
      'src/c.css': "@import 'red.css'; @import 'b.css';",
      'src/red.css': 'p { color: red }',
      'src/blue.css': 'p { color: blue }',
    },
  ],
  [
    'a layer in mixed case',
    {
      'src/a.css': "@layer baseStyles, top; @import './b.css' layer(baseStyles); @layer top { p { color: blue } }",
      'src/b.css': 'p { color: red }',
    },
  ],
  [
    'escapes, a fragment and an encoded name',
    { 'src/a.css': '@import url("./R%26\\44.css#top");', 'src/R&D.css': 'p { color: blue }' },
  ],
])('%s', async (_, files) => expect(await colourOf(files)).toBe(BLUE));

browserTest.each(['Q&A', 'a+b=c', '$1,2;', '@2x', '#1', '100%26'])('a url() may percent-encode %s', async (name) => {
  const site = await build({
    [`src/${name}.png`]: png(41),
    'src/a.css': `p { background: url(./${encodeURIComponent(name)}.png) }`,
    'src/index.js': `import './a.css'; ${show('<p>x</p>')}`,
  });
  expect(await (await site.open()).backgroundWidth('p')).toBe(41);
});

browserTest.each([{}, { env: 'development' }])(
  'a stylesheet of two routes loads once, in its place, with %j',
  async (options) => {
    const site = await build(
      {
        'src/before.css': 'p { color: green; order: 1 }',
        'src/shared.css': 'p { color: blue; order: 2; z-index: 2 }',
        'src/after.css': 'p { color: red }',
        'src/shop.js': "import './before.css'; import './shared.css'; import './after.css';",
        'src/help.js': "import './shared.css';",
        'src/index.js': `${show('<p>x</p>')} window.result = import('./shop').then(() => import('./help')).then(() => 1);`,
      },
      options,
    );
    const page = await site.open();
    await page.result();
    expect([await page.css('p', 'color'), await page.css('p', 'order'), site.css.match(/z-index/g).length]).toEqual([
      RED,
      '2',
      1,
    ]);
  },
);
