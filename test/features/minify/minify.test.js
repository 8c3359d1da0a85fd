const { browserTest, build } = require('../../support');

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

  test.each([{}, { css: 'lightningcss' }, { js: 'terser', css: 'cssnano' }])(
    '%j shrinks, shakes and keeps licences',
    async (engines) => {
      const site = await build(files, { minify: { ...engines, dropConsole: true } });
      expect(site.js).not.toMatch(/aLongName|shaken|noisy/);
      expect(site.css).toContain(engines.css ? '.a{color:red}' : '.a{color:#ff0000}');
      expect(site.css).toContain('css licence');
      expect(site.read(/./)).toContain('lib licence');
      expect(site.text('dist/copied.js')).toBe(files['public/copied.js']);
      expect(await site.evaluate()).toBe(42);
    },
  );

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

test.each(['swc', 'terser'])(
  '%s keeps a licence in the middle of a line, and one on an inlined function',
  async (js) => {
    const site = await build(
      {
        'node_modules/tiny/index.js':
          'var now=Date.now;/** @license Tiny 1.0 */module.exports=function(){return now()};',
        'src/one.js': '/*! One 2.0 */\nexport const one = () => 1;',
        'src/index.js':
          "import tiny from 'tiny'; import { one } from './one'; self.a = [tiny(), one(), '/*! no comment */'];",
      },
      { minify: { js } },
    );
    expect(site.read(/\.LICENSE\.txt$/).match(/\/\*.*\*\//g)).toEqual(['/*! One 2.0 */', '/** @license Tiny 1.0 */']);
  },
);

test.each(['swc', 'terser'])("dropConsole keeps the side effects of a call's arguments, with %s", async (js) => {
  const code =
    "globalThis.result = []; console.log('noisy', result.push(1)); console.error(`${result.push(2)}`); result.length && console.warn('noisy');";
  const site = await build({ 'src/index.js': code }, { minify: { js, dropConsole: true } });
  expect([await site.evaluate(), /console|noisy/.test(site.js)]).toEqual([[1, 2], false]);
});

test.each([
  ['before an argument', "self.a = [/* Note: %1$s (a|b) [é]\\ */ f('one'),\n// note: *\n f('two')];"],
  [
    'before a constant that is inlined',
    "/* Note: %1$s (a|b) [é]\\ */ const a = f('one'); self.a = [a,\n// note: *\n f('two')];",
  ],
])('keepComments keeps a comment %s, and no other', async (_, code) => {
  const files = { 'src/index.js': `/*! licence */ self.f = (aLongName) => /* chatter */ aLongName; ${code}` };
  const site = await build(files, 'createConfig({ minify: { keepComments: /note:/i } })');
  expect(site.js).toContain('/* Note: %1$s (a|b) [é]\\ */');
  expect(site.js).toMatch(/\/[/*] note: \*(?:\n|\*\/).*f\("two"\)/);
  expect(site.js).not.toMatch(/chatter|aLongName|licence/);
});
