const { browserTest, build, project, until } = require('../../support');

const installed = (path, name, version, files) =>
  Object.fromEntries(
    Object.entries({ 'package.json': { name, version, license: 'MIT' }, ...files }).map(([file, text]) => [
      `node_modules/${path}/${file}`,
      text,
    ]),
  );
const words = (letter, count) => `exports.words = '${letter.repeat(count)}';`;
const files = {
  ...installed('cups', 'cups', '2.0.0', { 'index.js': words('a', 900), LICENSE: 'Second cups.' }),
  ...installed('tray', '<b>tray', '1.0.0', { 'index.js': "module.exports = require('cups');" }),
  ...installed('tray/node_modules/cups', 'cups', '1.0.0', {
    'index.js': words('b', 500),
    'LICENCE.md': '\uFEFFFirst cups.\r\n',
  }),
  ...installed('@tea/theme', '@tea/theme', '3.0.0', { '_index.scss': 'p { top: 0 }', 'MIT-LICENSE.txt': 'The theme.' }),
  ...installed('spoon', 'spoon', '1.0.0', {
    'package.json': { sideEffects: false },
    'index.js': 'export const spoon = 1;',
    LICENSE: 'Spoon.',
  }),
  'src/a.scss': "@use '@tea/theme';",
  'src/routes/shop.js': "export { words } from 'tray';",
  'src/index.js':
    "import './a.scss'; import { spoon } from 'spoon'; import { words } from 'cups'; window.result = [words, import('./routes/shop')];",
};

browserTest('the report has each copy with its importers, as text, and works by keyboard', async () => {
  const site = await build(files, { analyze: true });
  expect(site.output).toMatch(/js\/\d+\.\w+\.js.*src\/routes\/shop\.js/);
  const { packages } = JSON.parse(site.text('dist/report.json'));
  expect(packages.map(({ name, version, via }) => [name, version, ...via].join(' '))).toEqual([
    'cups 2.0.0 src/index.js node_modules/cups/index.js',
    'cups 1.0.0 src/index.js src/routes/shop.js node_modules/tray/index.js node_modules/tray/node_modules/cups/index.js',
    '<b>tray 1.0.0 src/index.js src/routes/shop.js node_modules/tray/index.js',
    '@tea/theme 3.0.0',
  ]);
  const page = await site.open('report.html');
  for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
  expect(await page.innerText('details[open]')).toMatch(/cups 1\.0\.0.*one of 2 copies[^]*src\/routes\/shop\.js/);
  expect(await page.locator('b').count()).toBe(0);
});

test('a baseline gives a table of what changed, or a reason why not', async () => {
  const site = project(files, { analyze: { baseline: 'before.json' } });
  expect(await site.build()).toContain('before.json, which is not there');
  site.write({ 'before.json': site.text('dist/report.json') });
  expect(await site.build()).toContain('No size has changed since before.json');
  site.write({ ...installed('cups', 'cups', '2.1.0', { 'index.js': words('a', 2900) }), 'src/routes/shop.js': '' });
  const output = await site.build();
  expect(output).toMatch(
    /\| `cups 1\.0\.0, 2\.0\.0 → 2\.1\.0` \| 1\.\d kB \| 2\.9 kB \| \+1\.5 kB \|\n\| `<b>tray` \| \d+ B \| – \| -\d+ B/,
  );
  expect(output).toMatch(/`\(loaded later\)`.*\| -\d+ B/);
  site.write({ 'before.json': { version: 2 } });
  expect(await site.build()).toContain('a report of version 2, not 1');
});

test('a budget that fails names the largest packages', async () => {
  expect(await project(files, { budgets: { js: 10 } }).fail()).toMatch(/largest packages.*\n.* cups 2\.0\.0/);
});

test('licenses.txt has what ships, from a cached build too, and a package without a licence file is named', async () => {
  const site = project(files, { licenses: true, cache: true }).spawning();
  const texts = [];
  for (let round = 0; round < 2; round++) {
    expect(await site.build()).toContain('<b>tray 1.0.0 has no licence file');
    texts.push(site.text('dist/licenses.txt').replace(/\n+(?:-+\n+)?/g, '|'));
  }
  expect(texts).toEqual(
    Array(2).fill(
      '<b>tray 1.0.0 (MIT)|@tea/theme 3.0.0 (MIT)|The theme.|cups 1.0.0 (MIT)|First cups.|cups 2.0.0 (MIT)|Second cups.|',
    ),
  );
});

browserTest(
  'retry gets a lazy route on the third try, with integrity and under a strict policy, and gives up after four',
  async () => {
    const site = await build(
      {
        'src/index.html': `<meta http-equiv="Content-Security-Policy" content="default-src 'self'; img-src data:">`,
        'src/shop.css': 'body { top: 3px }',
        'src/shop.js': "import './shop.css'; export default 'shop';",
        'src/gone.js': '',
        'src/index.js':
          "window.go = () => import('./shop').then((shop) => shop.default); window.lose = () => import(/* webpackChunkName: 'gone' */ './gone').catch(({ name }) => name);",
      },
      { retry: true, integrity: true },
    );
    const page = await site.open('', { lenient: true });
    const asked = [];
    await page.route(/\.(?:js|css)$/, (route) => {
      const url = route.request().url();
      asked.push(url);
      return url.includes('gone') || asked.filter((each) => each === url).length < 3 ? route.abort() : route.continue();
    });
    expect(await page.evaluate(() => Promise.all([window.go(), window.lose()]))).toEqual(['shop', 'ChunkLoadError']);
    expect([await page.css('body', 'top'), asked.filter((url) => url.includes('gone')).length]).toEqual(['3px', 4]);
  },
);

browserTest(
  'the overlay shows the source line, also after a hot update has moved the bundle, and a config edit is noticed',
  async () => {
    const site = project(
      {
        'settings.cjs': 'module.exports = {};',
        'src/first.js': 'export default 1;',
        'src/pour.ts':
          "type Pot = { cups: number };\n\nexport async function pour(pot?: Pot) {\n  return pot!.cups + '<i>';\n}",
        'src/index.js':
          "import first from './first'; import { pour } from './pour'; window.go = () => void pour(); import.meta.webpackHot.accept('./first', () => (window.hot = first));",
      },
      "createConfig(require('./settings.cjs'))",
    ).spawning();
    const page = await site.dev('/', { lenient: true });
    site.write({ 'src/first.js': `${'console.debug(1);\n'.repeat(30)}export default 2;` });
    await page.waitForFunction('window.hot');
    await page.evaluate('go()');
    expect(await page.frameLocator('iframe').getByText('src/pour.ts:4').first().innerText()).toMatch(
      />\s+4 \|\s+return pot!\.cups \+ '<i>'/,
    );
    site.write({ 'settings.cjs': 'module.exports = { retry: true };' });
    await until(() => site.server.output.includes('settings.cjs has changed'));
  },
);
