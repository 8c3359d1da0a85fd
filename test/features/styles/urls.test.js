const { browserTest, build, onlyWebpack, png, show, svg } = require('../../support');

const page = (imports, html = '<p class="a">x</p><p class="b">x</p>') =>
  `${imports.map((file) => `import '${file}';`).join(' ')} ${show(html)}`;

describe('an SVG that a stylesheet inlines', () => {
  const drawing = (width, more = '') =>
    `<svg xmlns='http://www.w3.org/2000/svg' width="${width}" height="1"${more}><title>Thé (50%) #1</title></svg>`;
  const files = {
    'src/a.css': ['a', 'b', 'c', 'd'].map((name) => `.${name} { background: url(./${name}.svg) }`).join(''),
    'src/a.svg': drawing(41),
    'src/b.svg': Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${drawing(42)}`, 'latin1'),
    'src/c.svg': drawing(43, ' id="c"'),
    'src/d.svg': drawing(44, ' '.repeat(5000)),
    'src/index.js': `import a from './a.svg'; import d from './d.svg'; self.urls = { a, d };
      ${page(['./a.css'], '<p class="a"></p><p class="b"></p><p class="c"></p><p class="d"></p>')}`,
  };

  browserTest('is percent-encoded where it is UTF-8, and a script still gets base64', async () => {
    const site = await build(files);
    expect(site.css.match(/data:image\/svg\+xml[^,]*/g)).toEqual(['data:image/svg+xml', 'data:image/svg+xml;base64']);
    const tab = await site.open();
    expect(await Promise.all(['.a', '.c', '.d'].map(tab.backgroundWidth))).toEqual([41, 43, 44]);
    expect(site.css).toContain(files['src/b.svg'].toString('base64'));
    expect(site.list(/\.svg$/)).toHaveLength(2);
    expect(await tab.evaluate('urls')).toEqual({
      a: `data:image/svg+xml;base64,${Buffer.from(drawing(41)).toString('base64')}`,
      d: expect.stringContaining(site.list(/\/d\.\w+\.svg$/)[0]),
    });
  });

  test.each([
    ["{ generator: { asset: { dataUrl: () => 'data:,own' } } }", /\.a\{background:url\("?data:,own/],
    [
      "{ rules: [{ test: /a\\.svg$/, dependency: 'url', type: 'asset/resource' }] }",
      /\.a\{background:url\([^)]*\/a\.\w+\.svg/,
    ],
  ])('follows %s', async (module, expected) => {
    expect((await build(files, `merge(createConfig(), { module: ${module} })`)).css).toMatch(expected);
  });

  // Rspack passes over the generator of a rule that has no type.
  onlyWebpack(test)('follows a rule that only sets an encoding', async () => {
    const rule = "{ test: /a\\.svg$/, generator: { dataUrl: { mimetype: 'image/own' } } }";
    const { css } = await build(files, `merge(createConfig(), { module: { rules: [${rule}] } })`);
    expect(css).toContain('.a{background:url(data:image/own;base64,');
  });
});

describe('URLs', () => {
  browserTest("a url() in a mixin's argument or in a variable is relative to where it was written", async () => {
    const site = await build({
      'src/main.scss': "@use 'parts/hero';",
      'src/parts/_hero.scss':
        "@use '../tools/mix'; .a { @include mix.paint('./own.png'); } .b { background: mix.$shared; }",
      'src/tools/_mix.scss': '$shared: url(./tool.png);\n@mixin paint($path) { background: url($path); }',
      'src/parts/own.png': png(41),
      'src/tools/tool.png': png(42),
      'src/index.js': page(['./main.scss']),
    });
    const tab = await site.open();
    expect([await tab.backgroundWidth('.a'), await tab.backgroundWidth('.b')]).toEqual([41, 42]);
  });

  test('external, data:, root-relative and ignored URLs stay; queries and fragments survive', async () => {
    const kept = ['https://cdn.test/a.png', '//cdn.test/a.png', 'data:image/gif;base64,AAAA', '/img/a.png', '#clip'];
    const { css } = await build({
      'src/a.scss': `@import url(/theme.css);${kept.map((url, index) => `.k${index} { mask: url("${url}") }`).join('')}
        .i { /* webpackIgnore: true */ background: url(./later.png) }
        @font-face { font-family: a; src: url(./f.eot?#iefix), url(./f.woff2?v=4.7), url("./s.svg?v=1#icon") }`,
      'src/f.eot': 'tiny',
      'src/f.woff2': png(41),
      'src/s.svg': svg(3),
      'src/index.js': "import './a.scss';",
    });
    for (const url of [...kept, './later.png', '/theme.css']) expect(css).toContain(url);
    expect(css).toMatch(/assets\/f\.\w{8}\.eot\?#iefix.*f\.\w{8}\.woff2\?v=4\.7.*s\.\w{8}\.svg\?v=1#icon/);
  });

  browserTest.each([
    [{ filenames: { css: 'a/b/c/[name].css' } }, '/x/'],
    [{ publicPath: '/static' }, '/static/'],
    [{ publicPath: './', filenames: { css: '[name].css' } }, '/x/'],
    [{ css: { extract: false } }, '/x/y/'],
  ])('are right with %j', async (options, base) => {
    const site = await build(
      {
        'src/a.css': '.a { background: url("./my%20sky.png") }',
        'src/my sky.png': png(41),
        'src/index.js': page(['./a.css']),
      },
      options,
    );
    expect(await (await site.open('', { base })).backgroundWidth('.a')).toBe(41);
  });
});

test('two merges of one config keep their own public paths', async () => {
  const site = await build(
    { 'src/index.js': "import './a.css';", 'src/a.css': 'a { background: url(./a.png) }', 'src/a.png': png(41) },
    `((base) => ['/eu/', '/us/', 'here/'].map((publicPath, n) => merge(base, { output: { path: __dirname + '/dist/' + n, publicPath } })))(createConfig())`,
  );
  expect(site.css.match(/(?<=url\("?)[^"]*?assets/g)).toEqual(['/eu/assets', '/us/assets', '../assets']);
});

browserTest('with css.roots, a URL that starts with a slash is bundled where it names a file there', async () => {
  const site = await build(
    {
      'art/the sky.png': png(31),
      'src/art/sea.png': png(32),
      'public/sun.png': png(33),
      'src/parts/a.scss': `:root { --sky: url(/art/the%20sky.png) } .a { background: var(--sky) }`,
      'src/b.css': `.b { background: url('/art/sea.png?v=2') } .c { background: url(/sun.png) } .d { background: url(//art/sea.png) }`,
      'src/index.js': page(['./parts/a.scss', './b.css'], '<p class="a">x</p><p class="b">x</p><p class="c">x</p>'),
    },
    { css: { roots: ['src', '.'] } },
  );
  const tab = await site.open();
  expect(await Promise.all(['.a', '.b', '.c'].map(tab.backgroundWidth))).toEqual([31, 32, 33]);
  expect(site.css).toMatch(/url\(\/sun\.png\).*url\(\/\/art\/sea\.png\)/);
});
