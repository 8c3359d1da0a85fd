const { browserTest, BLUE, build, noise, png, project, show } = require('./support');

const big = (seed) => `export default '${noise(15_000, seed).toString('hex')}';`;
const app = {
  'node_modules/kit/package.json': { name: 'kit', version: '1.0.0' },
  'node_modules/kit/index.js': 'module.exports = () => Date.now();',
  'src/index.js':
    "import kit from 'kit'; import s from './a.module.css'; self.go = () => [kit(), s.a, import('./one'), import('./two')];",
  'src/a.module.css': '.a { background: url(./a.png); }',
  'src/a.png': png(41),
  'src/one.js': 'export default 1;',
  'src/two.js': 'export default 2;',
};

describe('hashing', () => {
  test.each(['production', 'staging'])('the same sources give the same bytes in any folder, in %s', async (env) => {
    const [a, b] = await Promise.all([build(app, { env }), build(app, { env })]);
    expect(a.contents()).toEqual(b.contents());
  });

  test('an edit renames only what it touches', async () => {
    const site = await build(app);
    const renamed = async (files) => {
      const before = site.list();
      site.write(files);
      await site.build();
      return site
        .list()
        .filter((name) => !before.includes(name))
        .map((name) => name.replace(/\.\w{8}\./, '.').replace(/\d+/, 'N'));
    };
    expect(await renamed({ 'src/one.js': 'export default 11;' })).toEqual(['js/N.js', 'js/runtime.js']);
    expect(await renamed({ 'src/a.module.css': '.a { top: 0; }' })).toEqual(['css/main.css']);
  });

  test('length sets the hash, and without hashes two assets of one name stay apart', async () => {
    expect((await build(app, { hashing: { length: 12 } })).list(/main|png/)).toEqual(
      Array(3).fill(expect.stringMatching(/\.\w{12}\.\w+$/)),
    );
    const site = await build(
      {
        'src/a.png': png(41),
        'src/x/a.png': png(42),
        'src/x/c.png': png(43),
        'a.png': png(44),
        'src/index.js':
          "import a from './a.png'; import b from './x/a.png'; import c from './x/c.png'; import d from '../a.png'; self.a = [a, b, c, d];",
      },
      { hashing: false },
    );
    expect(site.list(/png/)).toEqual(['assets/_/a.png', 'assets/a.png', 'assets/c.png', 'assets/x/a.png']);
  });
});

describe('minify', () => {
  const files = {
    'src/index.js':
      "import './a.css'; import './b.css'; import { used } from './lib'; console.log('noisy'); globalThis.result = used();",
    'src/lib.js':
      "/*! lib licence */\nexport function used() { const aLongName = 21; return aLongName * 2; }\nexport const unused = () => 'shaken';",
    'src/a.css': '.a {\n  color: #ff0000;\n}',
    'src/b.css': '/*! css licence */\n/* chatter */\n.b { top: 0px; }',
    'public/copied.js': 'var  spaced  = 1;',
  };

  test.each([{}, { js: 'terser', css: 'cssnano' }])('%j shrinks, shakes and keeps licences', async (engines) => {
    const site = await build(files, { minify: { ...engines, dropConsole: true } });
    expect(site.js).not.toMatch(/aLongName|shaken|noisy/);
    expect(site.css).toContain('.a{color:red}');
    expect(site.css).toContain('css licence');
    expect(site.read(/./)).toContain('lib licence');
    expect(site.text('dist/copied.js')).toBe(files['public/copied.js']);
    expect(await site.evaluate()).toBe(42);
  });

  browserTest('HTML loses only what cannot be seen', async () => {
    const body = `<!-- gone -->\n  <p>\n    a   <b>b</b>\n    <i>c</i>&nbsp; d</p>\n<div class="poem">x\n   <b>y</b>\n   <b>z</b></div><textarea>\n\n a  b</textarea>
      <p style="white-space: pre">m   n</p><input type="text" value="a  b"><script>window.result = '  <!-- kept -->  ';</script>`;
    const source = {
      'src/index.html': `<!doctype html>\n<html>\n  <head>\n    <title>t</title>\n  </head>\n<body>${body}</body>\n</html>\n`,
      'src/index.js': "import './a.css';",
      'src/a.css': '.poem { white-space: pre-wrap; }',
    };
    const [small, plain] = await Promise.all([build(source), build(source, { minify: false })]);
    const look = async (site) =>
      (await site.open()).evaluate(() => [
        document.body.innerText,
        document.compatMode,
        window.result,
        ...[...document.querySelectorAll('input[type=text],textarea')].map((field) => field.value),
      ]);
    expect(await look(small)).toEqual(await look(plain));
    expect(small.text('dist/index.html')).toMatch(/<html><head>.*<body> <p> a <b>b<\/b> <i>/);
  });
});

describe('splitting', () => {
  test('gives a runtime, a vendor chunk, shared chunks and named groups', async () => {
    const site = await build(
      {
        ...app,
        'node_modules/@charts/bar/index.js': "module.exports = 'bar chart';",
        'src/shared.js': big('shared'),
        'src/one.js': "import s from './shared'; import c from '@charts/bar'; export default s + c + self.x;",
        'src/two.js': "import s from './shared'; export default s + self.y;",
      },
      { splitting: { groups: { charts: ['@charts/*'] } }, hashing: false },
    );
    expect(site.list(/js\/\D/)).toEqual(['js/charts.js', 'js/main.js', 'js/runtime.js', 'js/vendor.js']);
    expect(site.text('dist/js/charts.js')).toContain('bar chart');
    expect(site.js.split(big('shared').slice(20, 60))).toHaveLength(2);
  });

  browserTest('honours webpackPrefetch', async () => {
    const site = await build({
      'src/index.js': "self.go = () => import(/* webpackPrefetch: true, webpackChunkName: 'next' */ './next');",
      'src/next.js': 'export default 1;',
    });
    expect(await (await site.open()).getAttribute('link[rel=prefetch]', 'href')).toMatch(/next\./);
  });

  browserTest('never reorders CSS, in lazy chunks and groups either', async () => {
    const filler = Array.from({ length: 2000 }, (_, index) => `.k${index} { width: ${index}px; }`).join('\n');
    const site = await build(
      {
        'node_modules/kit/kit.css': `.a { color: blue; } .b { color: red; } ${filler}`,
        'src/index.js': `${show('<p class="a">x</p><p class="b">x</p>')} window.result = import('./lazy').then(() => 1);`,
        'src/lazy.js': "import './before.css'; import 'kit/kit.css'; import './after.css';",
        'src/before.css': '.a { color: red; }',
        'src/after.css': '.b { color: blue; }',
      },
      { splitting: { groups: { kit: 'kit' } } },
    );
    const page = await site.open();
    await page.result();
    expect([await page.css('.a', 'color'), await page.css('.b', 'color')]).toEqual([BLUE, BLUE]);
  });
});

describe('copy', () => {
  test('copies public/ and patterns, but not the template', async () => {
    const site = await build(
      {
        'src/index.js': '',
        'public/index.html': '<title><%= title %></title>',
        'public/.well-known/[id].txt': 'a',
        'public/a.css': 'a  { }',
        'docs/x/b.txt': 'b',
        'c.txt': 'c',
      },
      "createConfig({ html: { title: 'T' }, copy: { patterns: [{ from: 'docs', to: 'help' }, { from: 'c.txt', to: 'big/C.txt', transform: (text) => String(text).toUpperCase() }] } })",
    );
    expect(site.contents()).toMatchObject({
      '.well-known/[id].txt': 'a',
      'a.css': 'a  { }',
      'help/x/b.txt': 'b',
      'big/C.txt': 'C',
      'index.html': expect.stringContaining('<title>T<'),
    });
  });

  test('leaves the public folder alone when the output is in it', async () => {
    const site = await build(
      { 'src/index.js': '', 'public/index.php': '<?php' },
      { outDir: 'public/build', html: false },
    );
    expect(site.list(/php/, 'public')).toEqual(['index.php']);
  });
});

describe('define', () => {
  test('files layer along the extends chain, under the real environment', async () => {
    const names = ['.env', '.env.local', '.env.production', '.env.production.local', '.env.qa', '.env.qa.local'];
    const files = Object.fromEntries(
      names.map((name, index) => [
        name,
        [...'ABCDEFG']
          .slice(index)
          .map((letter) => `PUBLIC_${letter}=${name}`)
          .join('\r\n'),
      ]),
    );
    const site = project(
      {
        ...files,
        'src/index.js': "globalThis.result = [...'ABCDEFG'].map((letter) => import.meta.env['PUBLIC_' + letter]);",
      },
      { env: 'qa', envs: { qa: {} } },
    );
    await site.build([], { PUBLIC_G: 'real' });
    expect(await site.evaluate()).toEqual([...names, 'real']);
  });

  test('only public names reach the bundle, and values are values', async () => {
    const site = project(
      {
        '.env': '\uFEFFPUBLIC_A=pa$word\nSECRET=from-file\nHOST=h\nPUBLIC_URL=https://${HOST}/',
        'src/index.js':
          'const { PUBLIC_A } = process.env; globalThis.all = [process.env, import.meta.env]; globalThis.result = [PUBLIC_A, process.env.PUBLIC_URL, process.env.SECRET, import.meta.env.CODE, process.env.NESTED.list, import.meta.env.MODE, all[0].NODE_ENV];',
      },
      { define: { values: { CODE: 'alert("x")', NESTED: { list: ['a', 1] } } } },
    );
    expect(await site.build([], { OTHER: 'from-shell' })).not.toMatch(/warning/i);
    expect(site.js).not.toMatch(/from-file|from-shell/);
    expect(await site.evaluate()).toEqual([
      'pa$word',
      'https://h/',
      undefined,
      'alert("x")',
      ['a', 1],
      'production',
      'production',
    ]);
  });
});
