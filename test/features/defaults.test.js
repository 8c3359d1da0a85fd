// What must hold with no options, across features.
const { statSync, truncateSync } = require('node:fs');
const { browserTest, build, listen, png, project, settles } = require('../support');

const SHOW = "import './a.css'; document.body.innerHTML = '<p>a</p>';";

describe("a rule of the user's for images", () => {
  const files = { 'src/index.js': SHOW, 'src/a.css': 'p { background: url(./sky.png) }', 'src/sky.png': png(50) };
  const withRule = (rule, options = {}) =>
    `merge(createConfig(${JSON.stringify(options)}), { module: { rules: [{ test: /\\.png$/, ...${JSON.stringify(rule)} }] } })`;

  browserTest.each([
    [{ type: 'asset/resource', generator: { filename: 'art/[name][ext]' } }, {}, '/art/sky.png'],
    [
      { type: 'asset/resource', generator: { filename: '[name][ext]', outputPath: 'art/', publicPath: 'art/' } },
      {},
      '/art/sky.png',
    ],
    [
      { type: 'asset/resource', generator: { filename: '[name][ext]', outputPath: 'art/', publicPath: '/art/' } },
      { publicPath: '/' },
      '/art/sky.png',
    ],
    [{ type: 'asset/resource', generator: { filename: '[name][ext]', publicPath: '../' } }, {}, '/sky.png'],
    [
      { type: 'asset/resource', generator: { filename: '[name][ext]', publicPath: '/' } },
      { css: { extract: false } },
      '/sky.png',
    ],
    [{ type: 'asset/inline' }, {}, 'data:image/png'],
  ])('%j takes a url(), with %j', async (rule, options, url) => {
    const page = await (await build(files, withRule(rule, options))).open();
    expect([await page.css('p', 'background-image'), await page.backgroundWidth('p')]).toEqual([
      expect.stringContaining(url),
      50,
    ]);
  });

  browserTest('may name another host without a scheme, in a stylesheet that has an @import too', async () => {
    const cdn = await listen((_, response) => response.end(png(7)));
    const site = await build(
      { ...files, 'src/a.css': '@import "./b.css";', 'src/b.css': files['src/a.css'] },
      withRule({ type: 'asset/resource', generator: { publicPath: `${cdn.replace('http:', '')}/` } }),
    );
    expect(await (await site.open()).backgroundWidth('p')).toBe(7);
  });
});

browserTest('SVG components keep their own gradients and styles, and the names that a page may use', async () => {
  const drawing = (
    colour,
  ) => `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" id="logo">
    <style>.st0 { stroke: ${colour}; fill: url(#b) }</style>
    <linearGradient id='a'><stop stop-color="${colour}"/></linearGradient><linearGradient id="b" xlink:href="#a"/>
    <rect class="st0 box" width="9" height="9"/></svg>`;
  const site = await build(
    {
      'src/red.svg': drawing('red'),
      'src/blue.svg': drawing('blue'),
      'src/index.jsx': `import { flushSync } from 'react-dom'; import { createRoot } from 'react-dom/client';
        import Red from './red.svg?react'; import Blue from './blue.svg?react';
        const ref = {};
        flushSync(() => createRoot(document.getElementById('root')).render(<><Red ref={(node) => { ref.node = node; }} /><Blue /></>));
        const named = (text) => document.getElementById(/#([\\w-]+)/.exec(text)[1]);
        window.result = [ref.node.id, ...[...document.querySelectorAll('.st0.box')].map(colours).flat()];
        function colours(rect) {
          const { stroke, fill } = getComputedStyle(rect);
          return [stroke, named(named(fill).href.baseVal).firstChild.getAttribute('stop-color')];
        }`,
    },
    { react: true },
  );
  expect(await (await site.open()).result()).toEqual(['logo', 'rgb(255, 0, 0)', 'red', 'rgb(0, 0, 255)', 'blue']);
});

test.each([
  [{ 'vue-router': '4' }, {}, '/js/'],
  [{ '@tanstack/react-router': '1' }, {}, '/js/'],
  [{ 'react-router': '7' }, { publicPath: 'auto' }, 'js/'],
  [{ 'router-like': '1' }, {}, 'js/'],
])('with %j and %j, URLs start with %s', async (dependencies, options, start) => {
  const site = await build({ 'package.json': { dependencies }, 'src/index.js': 'console.log(1);' }, options);
  expect(site.text('dist/index.html')).toContain(`src="${start}main`);
  if (start === '/js/')
    expect(await site.prefab(['inspect'])).toMatch(/publicPath +'\/', since package\.json has \S*router/);
});

test('css.modules.types works under a folder with a # in its name', async () => {
  const site = await build(
    {
      'C#/src/a.module.scss': '.cup { top: 0 }',
      'C#/src/index.js': "import styles from './a.module.scss'; console.log(styles);",
    },
    { root: 'C#', css: { modules: { types: true } } },
  );
  expect(site.text('C#/src/a.module.scss.d.ts')).toContain('cup');
});

test('each hashed file that was cut short is written again', async () => {
  const site = await build({
    'src/index.js': SHOW,
    'src/a.css': 'p { background: url(./sky.png) }',
    'src/sky.png': png(90),
  });
  const whole = site.contents();
  for (const name of site.list(/\.\w{8}\./)) truncateSync(site.path(`dist/${name}`), 5);
  await site.build();
  expect(site.contents()).toEqual(whole);
});

describe('a cached build sees a file that is read by', () => {
  const read =
    "const gap = require('fs').readFileSync(require('path').join(__dirname, 'theme', ['gap', 'px'].join('.')), 'utf8');";
  const plugin = "{ postcssPlugin: 'gap', Declaration(each) { each.value = gap; } }";
  const config = (options) => `${read} module.exports = require('webpack-prefab').createConfig(${options});`;

  test.each([
    [
      'a function for Sass',
      { 'webpack.config.cjs': config('{ css: { sass: { additionalData: () => `p { top: ${gap} }` } } }') },
    ],
    ['a PostCSS plugin', { 'webpack.config.cjs': config(`{ css: { postcss: { plugins: [${plugin}] } } }`) }],
    [
      'a PostCSS config',
      { 'webpack.config.cjs': config(''), 'postcss.config.cjs': `${read} module.exports = { plugins: [${plugin}] };` },
    ],
  ])('%s', async (_, files) => {
    const site = project(
      { ...files, 'src/index.js': "import './a.scss';", 'src/a.scss': 'p { top: 0 }' },
      null,
    ).spawning();
    for (const gap of ['1px', '22px']) {
      site.write({ 'theme/gap.px': gap });
      await site.build();
      expect(site.css).toContain(`top:${gap}`);
    }
  });
});

browserTest('an edit to what a worker imports reaches the page', async () => {
  const site = project({
    'src/index.js':
      "new Worker(new URL('./work.js', import.meta.url)).onmessage = ({ data }) => { window.result = data; };",
    'src/work.js': "import word from './word'; postMessage(word);",
    'src/word.js': "export default 'first';",
  });
  const page = await site.dev();
  await settles(page.result, 'first');
  site.write({ 'src/word.js': "export default 'second';" });
  await settles(page.result, 'second');
});

test('repositories and .env files in public/ are not published, and other hidden files are', async () => {
  const names = [
    '.git/config',
    'a/.git',
    'a/.svn/entries',
    '.hg/store',
    '.env.local',
    '.htaccess',
    '.well-known/a',
    '.gitkeep',
  ];
  const site = await build({ 'src/index.js': '', ...Object.fromEntries(names.map((name) => [`public/${name}`, 'a'])) });
  expect(site.list(/^\.|^a/)).toEqual(['.gitkeep', '.htaccess', '.well-known/a']);
  expect(site.output).toContain('public/.env.local: this was not copied');
});

test('a large public file arrives whole, and counts at its size', async () => {
  const site = project({ 'src/index.js': '', 'public/film.mp4': 'start' }, { manifest: true });
  truncateSync(site.path('public/film.mp4'), 110e6);
  for (let round = 0; round < 2; round++) {
    expect(await site.build()).toMatch(/film\.mp4 +110\.0+ MB/);
    expect([statSync(site.path('dist/film.mp4')).size, site.text('dist/manifest.json')]).toEqual([
      110e6,
      expect.stringContaining('film.mp4'),
    ]);
  }
});

test('inspect prints no secret', async () => {
  const devServer = {
    proxy: [
      {
        context: ['/api'],
        target: 'https://ann:made-up@api.example/?key=made-up',
        auth: 'ann:made-up',
        headers: { 'X-Shop': 'made-up' },
      },
    ],
    server: { type: 'https', options: { key: 'made-up', passphrase: 'made-up' } },
  };
  const site = project(
    {},
    `merge(createConfig(${JSON.stringify({ devServer })}), { module: { rules: [{ loader: 'a', options: { accessToken: 'made-up' } }] } })`,
  );
  for (const flags of [[], ['--json']]) {
    const output = await site.prefab(['inspect', ...flags]);
    expect([output.includes('made-up'), output.includes('api.example')]).toEqual([false, true]);
  }
});
