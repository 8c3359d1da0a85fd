const { browserTest, BLUE, build, noise, png, show } = require('../../support');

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

  test.each([
    [{}, 'main'],
    [{ manifest: true }, 'vendor'],
    [{ hashing: false }, 'vendor'],
  ])('with %j, puts a package of ES modules in %s', async (options, chunk) => {
    const site = await build(
      {
        ...app,
        'package.json': { dependencies: { kit: '1', modern: '1' } },
        'node_modules/modern/package.json': { exports: { import: './index.js' } },
        'node_modules/modern/index.js': "export const brew = () => self.pot + 'steeped';",
        'src/index.js': "import kit from 'kit'; import { brew } from 'modern'; self.go = [kit, brew];",
      },
      options,
    );
    const holding = (text) => site.list(/\.js$/).filter((name) => site.text(`dist/${name}`).includes(text));
    expect([holding('steeped'), holding('Date.now')]).toEqual(
      [[`js/${chunk}`], ['js/vendor']].map(([name]) => [expect.stringContaining(name)]),
    );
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
