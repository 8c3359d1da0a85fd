const { BLUE, browserTest, build, GREEN, onlyWebpack, project, RED, show } = require('../../support');

const page = (imports, html = '<p class="a">x</p><p class="b">x</p>') =>
  `${imports.map((file) => `import '${file}';`).join(' ')} ${show(html)}`;

describe('lowering', () => {
  const css = `@layer low, high;
    @layer high { .a { color: blue; } } @layer low { .a { color: red; } }
    :root { color-scheme: dark; container-type: inline-size; }
    .a { & + .b { color: light-dark(red, green); } backdrop-filter: blur(2px); -webkit-backdrop-filter: blur(2px); }
    .a { transform: scale(2); translate: 10px; } .b { scale: 2; transform: none; filter: blur(1px); -webkit-filter: blur(1px); }
    @media (width > 600px) { .a { order: 1; } } @media (100px <= width < 600px) { .a { order: 2; } }
    @container (width > 600px) { .b { order: 3; } } .b:dir(rtl) { z-index: 4; }`;
  const hacks =
    '.a { *zoom: 1; _height: 1px; width: 9px\\9; filter: progid:DXImageTransform.Microsoft.gradient(a=1); top: 5px; } @media \\0screen { .a { top: 6px; } }';
  const html = '<p class="a">x</p><p class="b" dir="rtl">x</p>';
  const computed = (tab) =>
    tab.$$eval('.a, .b', (elements) =>
      elements.map((element) =>
        Object.fromEntries(
          [...getComputedStyle(element)].map((name) => [name, getComputedStyle(element).getPropertyValue(name)]),
        ),
      ),
    );

  browserTest.each([{ env: 'production' }, { env: 'development' }, { css: { extract: false } }])(
    'with %j means what the source means',
    async (options) => {
      const files = {
        'src/a.css': css,
        'node_modules/old/a.css': hacks,
        'src/index.js': page(['old/a.css', './a.css'], html),
        'public/source.html': `<!doctype html><style>${hacks}${css}</style>${html}`,
      };
      const site = await build(files, options);
      expect(site.output).not.toMatch(/warning/i);
      expect(site.css + site.js).toMatch(/\.a ?\+ ?\.b/);
      expect(site.css + site.js).toContain('not all and (max-width');
      const built = await computed(await site.open());
      expect(built).toEqual(await computed(await site.open('source.html')));
      expect(built.map((style) => style.color)).toEqual([BLUE, GREEN]);
    },
  );

  test("a rule that browsers ignore is reported in the user's file", async () => {
    expect(
      (await build({ 'src/a.css': '.a { top: 0 }\n.b..c { top: 0 }', 'src/index.js': "import './a.css';" })).output,
    ).toMatch(/src\/a\.css:2: Expected identifier/);
  });
});

browserTest('a namespace prefix works in any file of a bundle', async () => {
  const site = await build({
    'src/a.css': '@import url(data:text/css;charset=utf-8,); .a { color: blue; content: "@namespace s url(x);" }',
    'src/b.css': '@namespace s url(http://www.w3.org/2000/svg);\ns|a { color: red }',
    'src/index.js': page(['./a.css', './b.css'], '<svg><a class="b"></a></svg><a class="a">x</a>'),
  });
  expect(site.output).not.toMatch(/warning/i);
  const colors = await (await site.open()).$$eval('a', (all) => all.map((a) => getComputedStyle(a).color));
  expect(colors).toEqual([RED, BLUE]);
});

test.each(['.k { top: 0 } /* open', '.k { top: calc(0 }', '.k { top: 0 } .dangling'])(
  "a package's stylesheet cannot swallow the next one: %s",
  async (css) => {
    const site = project({
      'node_modules/kit/a.css': css,
      'src/b.css': '.b { top: 0 } /* note */',
      'src/index.js': "import 'kit/a.css'; import './b.css';",
    });
    expect(await site.fail()).toMatch(/ERROR in node_modules\/kit\/a\.css:1/);
  },
);

onlyWebpack(test)("a stylesheet is read through webpack's file system, where a plugin may supply it", async () => {
  const site = await build(
    { 'src/index.js': "import names from './a.module.css'; self.result = names.card;", 'src/a.module.css': '' },
    `merge(createConfig(), { plugins: [({ inputFileSystem: fs }) => {
      const { readFile } = fs;
      fs.readFile = (path, ...rest) =>
        path.endsWith('.css') ? rest.at(-1)(null, Buffer.from('.card { order: 1 }')) : readFile(path, ...rest);
    }] })`,
  );
  expect(site.css.trim()).toBe(`.${await site.evaluate()}{order:1}`);
});

browserTest.each([{}, { env: 'development' }, { css: { extract: false } }])(
  'a @layer statement sets the order of the imports after it, with %j',
  async (options) => {
    const site = await build(
      {
        'src/a.css': `/* @layer x; */\n@layer base,\n  thème;\n@import './theme.css' layer(thème);\n@import './base.css';`,
        'src/theme.css': 'body { color: blue }',
        'src/base.css': '@layer base { html body { color: red } }',
        'src/index.js': "import './a.css'; import text from './a.css?inline'; window.result = text;",
      },
      options,
    );
    const page = await site.open();
    expect(await page.css('body', 'color')).toBe(BLUE);
    expect(await page.result()).toMatch(/^@layer base\b/);
  },
);

browserTest("with { type: 'css' } gives a CSSStyleSheet, as in a browser", async () => {
  const site = await build({
    'src/a.css': 'body { color: red }',
    'src/index.js': "import sheet from './a.css' with { type: 'css' }; document.adoptedStyleSheets = [sheet];",
  });
  expect([await (await site.open()).css('body', 'color'), site.css]).toEqual([RED, '']);
});
