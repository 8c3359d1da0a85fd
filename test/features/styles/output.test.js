const { originalPositionFor, TraceMap } = require('@jridgewell/trace-mapping');
const { BLUE, browserTest, build, png, project, RED, show } = require('../../support');

const page = (imports, html = '<p class="a">x</p><p class="b">x</p>') =>
  `${imports.map((file) => `import '${file}';`).join(' ')} ${show(html)}`;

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
    expect([site.css, site.text('dist/index.html').includes('.css')]).toEqual(['.a{color:blue}', false]);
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

describe('source maps', () => {
  const files = {
    'src/a.scss': "@use 'part';\n\n.entry { content: 'é'; color: oklch(50% 0.1 20); --a: f('x') }\n.last { top: 0 }",
    'src/_part.scss': '\n\n.target { left: 0 }',
  };
  const origins = (css, map) =>
    ['.target', '.last'].map((selector) => {
      const above = css.slice(0, css.indexOf(selector)).split('\n');
      const { source, line } = originalPositionFor(new TraceMap(map), {
        line: above.length,
        column: above.at(-1).length,
      });
      return `${source.split('/').at(-1)}:${line}`;
    });
  const expected = ['_part.scss:3', 'a.scss:4'];

  test.each([
    ['./a.scss', {}],
    ['./a.scss?url', {}],
    ['./a.scss?url', { env: 'development' }],
  ])('of %s with %j', async (request, options) => {
    const site = await build(
      { ...files, 'src/index.js': `import * as a from '${request}'; self.a = a;` },
      { env: 'staging', ...options },
    );
    expect(origins(site.css, site.read(/\.css\.map$/))).toEqual(expected);
    expect(site.read(/\.css\.map$/)).not.toContain(site.dir);
  });

  browserTest('of style tags', async () => {
    const site = await build(
      { ...files, 'src/index.js': "import './a.scss';" },
      { env: 'staging', css: { extract: false } },
    );
    const [css, map] = (await (await site.open()).textContent('style')).split(/\/\*# sourceMappingURL=.*base64,/);
    expect(origins(css, Buffer.from(map.replace(' */', ''), 'base64').toString())).toEqual(expected);
    expect(site.js).not.toContain(site.dir);
  });
});

browserTest("without hashes, a linked stylesheet may have an entry's name", async () => {
  const site = await build(
    {
      'src/index.html': '<link rel="stylesheet" href="./main.scss"><h1>a</h1><p>b</p>',
      'src/main.scss': 'h1 { color: red }',
      'src/a.css': 'p { color: blue }',
      'src/index.js': "import './a.css';",
    },
    { env: 'development' },
  );
  const page = await site.open();
  expect([await page.css('h1', 'color'), await page.css('p', 'color')]).toEqual([RED, BLUE]);
});
