const { originalPositionFor, TraceMap } = require('@jridgewell/trace-mapping');
const { BLUE, browserTest, build, GREEN, png, project, RED, show, svg } = require('./support');

const page = (imports, html = '<p class="a">x</p><p class="b">x</p>') =>
  `${imports.map((file) => `import '${file}';`).join(' ')} ${show(html)}`;

describe('languages', () => {
  test('Sass finds packages, aliases, tsconfig paths and load paths, after additionalData', async () => {
    const site = await build(
      {
        'node_modules/kit/package.json': { name: 'kit', exports: { './*': './*', '.': { sass: './_c.scss' } } },
        ...Object.fromEntries([...'abc'].map((name) => [`node_modules/kit/_${name}.scss`, `.${name} { top: 0 }`])),
        'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
        'src/deep/_d.scss': '.d { top: 0 }',
        'theme/_e.scss': '.e { top: 0 }',
        'lib/_f.scss': '.f { top: 0 }',
        'src/main.scss':
          "@use 'kit/_a.scss'; @use '~kit/_b.scss'; @use 'pkg:kit'; @use '@/deep/d'; @use 'aliased/e'; @use 'f'; .g { top: $top }",
        'src/old.sass': '.h\n  top: $top',
        'src/index.js': "import './main.scss'; import './old.sass';",
      },
      "merge(createConfig({ css: { sass: { additionalData: '$top: 0; // shared', loadPaths: ['lib'] } } }), { resolve: { alias: { aliased: __dirname + '/theme' } } })",
    );
    expect(site.css).toBe('.a,.b,.c,.d,.e,.f,.g,.h{top:0}');
  });

  test("a dependency's deprecations are silenced, and the user's own shown", async () => {
    const site = await build(
      {
        'node_modules/kit/_old.scss': '.a { color: darken(red, 5%) }',
        'lib/_mine.scss': '\n.b { color: lighten(red, 5%) }',
        'src/a.scss': "@use 'kit/old'; @use 'mine';",
        'src/index.js': "import './a.scss';",
      },
      { css: { sass: { loadPaths: ['lib'] } } },
    );
    expect(site.output).toMatch(/lib\/_mine\.scss:2:\d+: lighten\(\) is deprecated/);
    expect(site.output).not.toContain('darken');
  });

  browserTest('non-ASCII Sass leaves no BOM, and shows right on a page in another encoding', async () => {
    const site = await build({
      'src/a.css': '.b { top: 0 }',
      'src/b.scss': '.a::after { content: "é→" }',
      'src/index.js': page(['./a.css', './b.scss']),
    });
    expect(site.css).not.toContain('\uFEFF');
    site.write({
      'dist/old.html': `<meta charset="latin1"><link rel="stylesheet" href="${site.list(/css$/)}"><p class="a">`,
    });
    expect(
      await (
        await site.open('old.html')
      ).evaluate(() => getComputedStyle(document.querySelector('p'), '::after').content),
    ).toBe('"é→"');
  });

  browserTest('Less takes its options, and its url()s follow the same rules', async () => {
    const site = await build(
      {
        'src/a.less': "@ink: red; @import 'parts/b'; .a { color: @ink; }",
        'src/parts/b.less': '.a { background: url(./own.png); }\n.b { background: url(./entry.png); }',
        'src/parts/own.png': png(41),
        'src/entry.png': png(42),
        'src/index.js': page(['./a.less']),
      },
      { css: { less: { modifyVars: { ink: 'blue' } } } },
    );
    const tab = await site.open();
    expect([await tab.css('.a', 'color'), await tab.backgroundWidth('.a'), await tab.backgroundWidth('.b')]).toEqual([
      BLUE,
      41,
      42,
    ]);
  });

  test('Stylus, as a user fragment, behaves like a built-in language', async () => {
    const site = await build(
      {
        'src/a.styl': '.a\n  user-select none',
        'src/b.styl': '.b\n  top 0',
        'package.json': { sideEffects: false },
        'src/index.js': "import './a.styl'; import b from './b.styl?inline'; globalThis.result = b;",
      },
      "createConfig({ fragments: { stylus: ({ styleLoaders }) => ({ module: { rules: [{ test: /\\.styl$/, use: styleLoaders({ loaders: ['stylus-loader'] }) }] } }) } })",
    );
    expect([site.css, await site.evaluate()]).toEqual(['.a{-webkit-user-select:none;user-select:none}', '.b{top:0}']);
  });

  test('a PostCSS config gets the mode, and sees imported files and Sass output', async () => {
    const { css } = await build({
      'postcss.config.js':
        "module.exports = ({ mode }) => ({ plugins: [require('postcss-pxtorem')({ propList: ['*'], rootValue: mode === 'production' ? 16 : 1 }), require('postcss-preset-env')({ features: { 'custom-selectors': true } })] });",
      'src/a.css': "@import './b.css'; @custom-selector :--c .c; :--c { top: 48px }",
      'src/b.css': '.b { top: 16px }',
      'src/c.scss': '.d { top: 2 * 16px }',
      'src/index.js': "import './a.css'; import './c.scss';",
    });
    expect(css).toBe('.b{top:1rem}.c{top:3rem}.d{top:2rem}');
  });

  test('the postcss option gives plugins and a parser such as SugarSS', async () => {
    const { css } = await build(
      { 'src/a.sss': '.a\n  font-size: 32px', 'src/index.js': "import './a.sss';" },
      { css: { postcss: { parser: 'sugarss', plugins: ['postcss-pxtorem'] } } },
    );
    expect(css).toBe('.a{font-size:2rem}');
  });
});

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

describe('CSS modules', () => {
  const files = {
    'src/a.module.css':
      "@value ink from './b.module.scss'; .default { composes: base from './b.module.scss'; color: ink; } .big-title { top: 0 } :global(.b) { color: blue }",
    'src/b.module.scss': '$order: 7; @value ink: red; .base { order: $order; }',
    'src/index.js': `import styles, { bigTitle } from './a.module.css'; ${show('<p class="b">x</p>')} document.body.className = styles.default; window.result = [bigTitle, styles['big-title']];`,
  };

  browserTest.each([
    [{}, /^[a-z][\w-]{7}$/i],
    [{ env: 'development' }, /^a_big-title_[\w-]{6}$/],
    [{ css: { extract: false } }, /^[\w-]{8}$/],
  ])('work with %j', async (options, name) => {
    const tab = await (await build(files, options)).open();
    const [named, dashed] = await tab.result();
    expect([
      named,
      await tab.css('body', 'color'),
      await tab.css('body', 'order'),
      await tab.css('.b', 'color'),
    ]).toEqual([dashed, RED, '7', BLUE]);
    expect(named).toMatch(name);
  });

  test('a module that is both imported and composed is emitted once', async () => {
    const { css } = await build(
      {
        'src/base.module.css': '.base { order: 7 }',
        'src/a.module.css': ".a { composes: base from './base.module.css'; order: 8 }",
        'src/index.js': "import './a.module.css'; import './base.module.css';",
      },
      { minify: false },
    );
    expect(css.match(/order: \d/g)).toEqual(['order: 7', 'order: 8']);
  });

  test('short names never collide within a file', async () => {
    const css = Array.from({ length: 1500 }, (_, index) => `.c${index} { order: ${index} }`).join('');
    const site = await build({
      'src/a.module.css': css,
      'src/index.js': "import s from './a.module.css'; globalThis.result = new Set(Object.values(s)).size;",
    });
    expect(await site.evaluate()).toBe(1500);
  });
});

describe('output', () => {
  const files = {
    'src/a.css': '.a { color: red }',
    'src/b.css': '.b { color: blue }',
    'src/lazy.js': "import './b.css';",
    'src/index.js': `${page(['./a.css'])} window.result = import('./lazy').then(() => 1);`,
  };

  browserTest.each([
    [{}, 2],
    [{ css: { singleFile: true } }, 1],
    [{ css: { singleFile: true }, splitting: false }, 1],
    [{ css: { extract: false } }, 0],
  ])('%j gives %i files', async (options, count) => {
    const site = await build(files, options);
    const tab = await site.open();
    await tab.result();
    expect([site.list(/\.css$/).length, await tab.css('.a', 'color'), await tab.css('.b', 'color')]).toEqual([
      count,
      RED,
      BLUE,
    ]);
  });

  browserTest("extract passes the plugin's own options", async () => {
    const tab = await (await build(files, { css: { extract: { attributes: { 'data-lazy': 'yes' } } } })).open();
    expect(await tab.getAttribute('link[data-lazy]', 'data-lazy')).toBe('yes');
  });

  test('a style-only entry has no script, while an entry that only imports a CSS module keeps its own', async () => {
    const site = await build(
      {
        'src/a.module.css': '.a { top: 0 }',
        'src/b.scss': '.b { top: 0 }',
        'src/app.js': "import s from './a.module.css'; globalThis.result = typeof s.a;",
      },
      { env: 'staging', hashing: false, entry: { app: './src/app.js', theme: ['./src/b.scss', './src/a.module.css'] } },
    );
    expect(site.list(/theme/)).toEqual(['css/theme.css', 'css/theme.css.map']);
    expect(site.text('dist/index.html')).not.toContain('theme.js');
    expect(await site.evaluate()).toBe('string');
  });

  browserTest('?inline, ?sheet, ?url and new URL() give compiled CSS and leave the page alone', async () => {
    const site = await build({
      'src/a.scss': '$c: red; .a { color: $c; background: url(./sky.png); & & { user-select: none } }',
      'src/sky.png': png(41),
      'src/index.js': `import text from './a.scss?inline'; import sheet from './a.scss?sheet'; import url from './a.scss?url'; ${show('<p class="a">x</p>')}
        window.result = { text, urls: [new URL(url).href, new URL('./a.scss', import.meta.url).href] }; window.adopt = () => { document.adoptedStyleSheets = [sheet]; };`,
    });
    const tab = await site.open('', { base: '/x/' });
    const { text, urls } = await tab.result();
    expect(text).toContain('-webkit-user-select');
    expect([await tab.css('.a', 'color'), urls[0]]).toEqual(['rgb(0, 0, 0)', urls[1]]);
    await tab.addStyleTag({ url: urls[0] });
    expect(await tab.backgroundWidth('.a')).toBe(41);
    await tab.reload();
    await tab.evaluate(() => window.adopt());
    expect([await tab.css('.a', 'color'), await tab.backgroundWidth('.a')]).toEqual([RED, 41]);
  });

  test('a theme keeps its own file under singleFile, and an unknown one is an error', async () => {
    const sources = {
      'src/_dark.scss': '$ink: blue;',
      'src/a.scss': '.a { color: vars.$ink }',
      'src/index.js': "self.go = () => import('./a.scss?theme=dark&css');",
    };
    const site = await build(sources, { css: { singleFile: true, themes: { dark: "@use 'dark' as vars;" } } });
    expect([site.css, site.text('dist/index.html').includes('.css')]).toEqual(['.a{color:#00f}', false]);
    expect(await project(sources, { css: { themes: { night: '' } } }).fail()).toMatch(/no theme "dark".*night/);
  });

  test.each(['staging', 'development'])('source maps lead to the line of the partial, in %s', async (env) => {
    const site = await build(
      {
        'src/a.scss': "@use 'part';\n\n.entry {\n  content: 'é';\n}",
        'src/_part.scss': '.first { top: 0 }\n\n\n.target {\n  left: 0;\n}',
        'src/index.js': "import './a.scss';",
      },
      { env, css: { sass: { additionalData: '$a: 1;\n$b: 2;' } } },
    );
    const map = new TraceMap(site.read(/\.css\.map$/));
    const origin = (selector) => {
      const above = site.css.slice(0, site.css.indexOf(selector)).split('\n');
      const { source, line } = originalPositionFor(map, { line: above.length, column: above.at(-1).length });
      return `${source.split('/').at(-1)}:${line}`;
    };
    expect([origin('.target'), origin('.entry')]).toEqual(['_part.scss:4', 'a.scss:3']);
  });
});

browserTest('purge reads modules, templates and content, spares CSS modules, and hashes what is left', async () => {
  const names = ['script', 'template', 'php', 'safe', 'unused', 'md\\:w-1\\/2'];
  const site = await build(
    {
      'src/a.css': names.map((name, index) => `.${name} { order: ${index} }`).join('\n'),
      'src/linked.scss': '.template { color: red } .unused { color: blue }',
      'src/b.module.css': '.card article { order: 9 }',
      'src/index.html': '<link rel="stylesheet" href="./linked.scss"><p class="template md:w-1/2">x</p>',
      'views/page.php': '<p class="php">',
      'src/index.js': "import './a.css'; import './b.module.css'; document.body.className = 'script';",
    },
    { purge: { content: ['views/**/*.php'], safelist: ['safe'] } },
  );
  expect(names.filter((name) => !site.css.includes(`.${name}`))).toEqual(['unused']);
  expect(site.css).toContain('article');
  expect(await (await site.open()).css('p', 'color')).toBe(RED);
  const before = site.list(/\.css$/);
  site.write({ 'views/page.php': '<p class="unused">' });
  await site.build();
  expect(site.list(/\.css$/).filter((name) => before.includes(name))).toEqual([]);
  expect(await (await site.open()).css('p', 'color')).toBe(RED);
});

test("a stylesheet is read through webpack's file system, where a plugin may supply it", async () => {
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
