const { execFileSync } = require('node:child_process');
const { build, project } = require('../support');

const latin1 = (text) => Buffer.from(text, 'latin1');

test.each([
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['big-endian UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
])('scripts, stylesheets and JSON keep their text in %s', async (_name, save) => {
  const json = save('{ "text": "café €" }');
  const site = await build({
    'src/a.css': save('.a { content: "café €" }'),
    'src/b.scss': save('.b { content: "café €" }'),
    'src/c.json': json,
    'src/index.ts': save(`import './a.css'; import './b.scss'; import json from './c.json'; import './c.json?url';
      globalThis.result = [json.text, 'café €', new URL('./c.json', import.meta.url).protocol];`),
  });
  expect(await site.evaluate()).toEqual(['café €', 'café €', 'http:']);
  expect(site.css).toContain('.a{content:"café €"}.b{content:"café €"}');
  // A file that is emitted as it is keeps its bytes.
  expect(site.contents()[site.list(/\.json$/)[0]]).toBe(json.toString('latin1'));
});

test('a stylesheet that is not UTF-8 is read as its @charset says', async () => {
  const site = await build({
    'src/a.css': latin1('@charset "windows-1251"; .a { content: "\xe4\xe0" }'),
    'src/b.css': latin1('@charset "ISO-8859-1"; .b { content: "\xe9" }'),
    'src/index.js': "import './a.css'; import './b.css';",
  });
  expect(site.css).toBe('@charset "UTF-8";\n.a{content:"да"}.b{content:"é"}');
});

test("mixed encodings are an error in the user's file, and pass in a package's", async () => {
  const mixed = Buffer.concat([Buffer.from('globalThis.result = "é";\n'), latin1('// \xa9')]);
  const site = project({ 'node_modules/kit/index.js': mixed, 'src/index.js': "import 'kit';" });
  await site.build();
  expect(await site.evaluate()).toBe('é');
  site.write({ 'src/index.js': mixed });
  expect(await site.fail()).toContain('ERROR in src/index.js:2: this file is not valid UTF-8');
});

test.each(['scss', 'less'])('a .%s partial that is not UTF-8 is refused', async (language) => {
  const site = project({
    [`src/part.${language}`]: latin1('.a { top: 0 }\n.b { content: "\xe9" }'),
    [`src/main.${language}`]: '@import "part";',
    'src/index.js': `import './main.${language}';`,
  });
  expect(await site.fail()).toMatch(new RegExp(`ERROR in src/part\\.${language}:2.*UTF-8`));
});

test('text is decoded by the Encoding Standard where require() cannot link ES modules, as under Yarn PnP', () => {
  const script = `const { decodeText } = require(process.argv[1]);
    [decodeText(Buffer.of(0x80), 'windows-1252'), decodeText(Buffer.of(0x8c, 0x63), 'euc-kr'), decodeText(Buffer.of(0x9d, 0xef), 'big5')].join()`;
  const args = ['--no-experimental-require-module', '-p', script, require.resolve('../../dist/src/shared/text.js')];
  expect(execFileSync(process.execPath, args, { encoding: 'utf8' }).trim()).toBe('€,똠,嘅');
});

test.each([
  ['tsconfig.json', '{ "compilerOptions": {} }'],
  ['.browserslistrc', '[production]\r\nchrome 60\r\n[development]\r\nchrome 120\r\n'],
])('%s works with the mark of UTF-8, and in UTF-16 the mark is named', async (name, text) => {
  const site = project({
    [name]: `\ufeff${text}`,
    'src/index.ts': "import './a'; self.a = self.b?.c;",
    'src/a.js': '',
  });
  await site.build();
  expect(site.js.includes('?.c')).toBe(name !== '.browserslistrc');
  site.write({ [name]: Buffer.from(`\ufeff${text}`, 'utf16le') });
  expect(await site.spawning().fail()).toMatch(new RegExp(`${name}.*byte order mark`));
});

test('the mark of package.json is named', async () => {
  const site = project(
    {
      'package.json': '\ufeff{}',
      'webpack.config.mjs': "import { createConfig } from 'webpack-prefab'; export default createConfig();",
    },
    null,
  );
  expect(await site.spawning().fail()).toMatch(/package\.json.*byte order mark/);
});
