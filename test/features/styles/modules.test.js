const { BLUE, browserTest, build, onRspack, RED, show } = require('../../support');

describe('CSS modules', () => {
  const files = {
    'src/a.module.css':
      "@value ink from './b.module.scss'; .default { composes: base from './b.module.scss'; color: ink; } .big-title { top: 0 } :global(.b) { color: blue }",
    'src/b.module.scss': '$order: 7; @value ink: red; .base { order: $order; }',
    'src/index.js': `import styles, { bigTitle } from './a.module.css'; ${show('<p class="b">x</p>')} document.body.className = styles.default; window.result = [bigTitle, styles['big-title']];`,
  };

  browserTest.each([
    [{}, onRspack ? /^big-title[\w-]{4}$/ : /^[a-z][\w-]{5}$/i],
    [{ env: 'development' }, onRspack ? /^big-title_[\w-]{6}$/ : /^a_big-title_[\w-]{6}$/],
    [{ css: { extract: false } }, onRspack ? /^big-title[\w-]{4}$/ : /^[\w-]{6}$/],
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

test.each([true, { localIdentName: '[hash:8]' }])(
  "a library's names differ from an app's and another library's, with %j",
  async (modules) => {
    const files = { 'src/a.module.css': '.root { top: 0 }', 'src/index.js': "export { root } from './a.module.css';" };
    const names = [];
    for (const [name, kind] of [
      ['kit', 'app'],
      ['kit', 'library'],
      ['other', 'library'],
    ])
      names.push(
        (await build({ ...files, 'package.json': { name } }, { kind, css: { modules } })).css.match(/\.[\w\\-]+/)[0],
      );
    expect(new Set(names).size).toBe(3);
  },
);

test('two stylesheets never give a class the same name, and one that is wanted as text agrees with its map', async () => {
  // The first two have the same short hash on webpack, and the others on Rspack.
  const names = ['m1512', 'm3069', 'm614', 'm4279'];
  const site = await build({
    ...Object.fromEntries(names.map((name) => [`src/${name}.module.css`, '.root { top: 0 }'])),
    'src/index.js': `${names.map((name) => `import ${name} from './${name}.module.css'; import ${name}Text from './${name}.module.css?inline';`).join('')}
      globalThis.result = [${names.map((name) => `[${name}.root, ${name}Text]`)}];`,
  });
  const result = await site.evaluate();
  expect(new Set(result.map(([name]) => name)).size).toBe(names.length);
  expect(new Set(result.map(([name]) => name.length)).size).toBe(2);
  for (const [name, text] of result) expect(text).toBe(`.${name}{top:0}`);
});

test('a dashed name is exported in camel case too, and no other is', async () => {
  const site = await build({
    'src/a.module.css': `.base { top: 0 } .card-title { composes: base; color: #fff; transition: opacity .2s ease-in } .Title { top: 1px } .title { top: 2px }
      .a_b { background: url("data:,x.y-z") } :global(.not-mine) { top: 3px } :export { brand-ink: red }`,
    'src/index.js': "import classes from './a.module.css'; globalThis.result = { ...classes };",
  });
  const classes = await site.evaluate();
  expect(Object.keys(classes).sort().join(' ')).toBe('Title a_b base brand-ink brandInk card-title cardTitle title');
  expect([classes.cardTitle, classes.brandInk]).toEqual([classes['card-title'], 'red']);
  expect([classes.cardTitle.split(' ').length, classes.title.split(' ').length]).toEqual([2, 1]);
  expect(site.css.match(/top:0/g)).toHaveLength(1);
});

test('a name keeps its own class beside a dashed one that would be spelt the same', async () => {
  const site = await build({
    'src/a.module.css': '.nav-item { order: 1 } .navItem { order: 2 } .side-bar { order: 3 }',
    'src/index.js': `import s, { navItem } from './a.module.css';
      globalThis.result = [s['nav-item'], s.navItem, navItem, s.sideBar, require('./a.module.css').default.sideBar];`,
  });
  const orders = (await site.evaluate()).map((name) => new RegExp(`\\.${name}\\{order:(\\d)`).exec(site.css)[1]);
  expect([orders.join(''), site.css.match(/order/g).length]).toEqual(['12233', 3]);
});

browserTest(
  'a Sass module that is both composed and imported loads once, before the one that composes it',
  async () => {
    const site = await build({
      'src/_ink.scss': '$first: red;',
      'src/base.module.scss': "@use 'ink'; .plain-box { color: ink.$first; order: 77 }",
      'src/card.module.scss': ".card { composes: plain-box from './base.module.scss'; color: blue }",
      'src/index.js': `import card from './card.module.scss'; import { plainBox } from './base.module.scss';
      document.body.innerHTML = '<p class="' + card.card + '">x</p><b class="' + plainBox + '">x</b>';
      window.result = require('./base.module.scss').default['plain-box'] === plainBox;`,
    });
    const page = await site.open();
    expect([await page.css('p', 'color'), await page.css('p', 'order'), await page.css('b', 'color')]).toEqual([
      'rgb(0, 0, 255)',
      '77',
      'rgb(255, 0, 0)',
    ]);
    expect([await page.result(), site.css.split('order:77').length]).toEqual([true, 2]);
  },
);
