const { browserTest, build, onRspack, png, project, RED, show, svg } = require('../support');

const files = {
  'length.cjs': 'module.exports = (source) => `export default ${source.length}`;',
  'src/icons/a.svg': svg(7),
  'src/logo.svg': svg(8),
  'src/index.js':
    "import icon from './icons/a.svg'; import logo from './logo.svg'; globalThis.result = [icon, logo.slice(0, 5)];",
};
const loader = "require.resolve('./length.cjs')";
const rule = `{ test: /\\.svg$/, include: /icons/, loader: ${loader} }`;
const withRules = (rules) => `merge(createConfig(), { module: { rules: [${rules}] } })`;

test.each([
  ['merge', withRules(rule)],
  ['merge, with ours second', `merge({ module: { rules: [${rule}] } }, createConfig())`],
  ['a new fragment', `createConfig({ fragments: { mine: { module: { rules: [${rule}] } } } })`],
  ['an object on a built-in fragment', `createConfig({ fragments: { assets: { module: { rules: [${rule}] } } } })`],
  [
    'a function that keeps its base',
    `createConfig({ fragments: { assets: (_, base) => merge(base, { module: { rules: [${rule}] } }) } })`,
  ],
  ['push', `((config) => (config.module.rules.push(${rule}), config))(createConfig())`],
  [
    'a nested leaf',
    withRules(`{ test: /\\.svg$/, rules: [false, { oneOf: [{ include: /icons/, use: ${loader} }] }] }`),
  ],
  [
    'a oneOf whose first branch claims nothing',
    withRules(`{ test: /\\.svg$/, oneOf: [{ test: /logo/ }, { use: () => [${loader}] }] }`),
  ],
  ['exclude and issuer', withRules(`{ test: /\\.svg$/, exclude: /logo/, issuer: /\\.js$/, loader: ${loader} }`)],
])('a rule given through %s replaces the built-in one for its files only', async (_, config) => {
  expect(await (await build(files, config)).evaluate()).toEqual([svg(7).length, 'data:']);
});

test('a rule with only a type replaces too', async () => {
  const site = await build(
    { 'src/a.csv': 'a\n1', 'src/index.js': "import a from './a.csv'; globalThis.result = a;" },
    withRules("{ test: /\\.csv$/, type: 'asset/source' }"),
  );
  expect(await site.evaluate()).toBe('a\n1');
});

test("an enforced rule and a plugin's rule stack", async () => {
  const plugin =
    "{ apply: (compiler) => compiler.options.module.rules.push({ test: /\\.ts$/, loader: require.resolve('./two.cjs') }) }";
  const site = await build(
    {
      'one.cjs': "module.exports = (source) => source.replace('ONE', '1');",
      'two.cjs': "module.exports = (source) => source.replace('TWO', '2');",
      'src/index.ts': '(globalThis as any).result = [ONE, TWO];',
    },
    `merge(${withRules("{ test: /\\.ts$/, enforce: 'pre', loader: require.resolve('./one.cjs') }")}, { plugins: [${plugin}] })`,
  );
  expect(await site.evaluate()).toEqual([1, 2]);
});

browserTest('url(), new URL() and the built-in queries stay built-in', async () => {
  const site = await build(
    {
      ...files,
      'src/a.css': '.a { background: url(./icons/a.svg); }',
      'src/index.js': `import './a.css'; import raw from './icons/a.svg?raw'; import url from './icons/a.svg?url'; ${show('<p class="a">x</p>')}
        window.result = [raw, url, new URL('./icons/a.svg', import.meta.url).href];`,
    },
    withRules(rule),
  );
  const page = await site.open();
  const [raw, ...urls] = await page.result();
  expect([raw, await page.backgroundWidth('.a'), ...(await Promise.all(urls.map(page.imageWidth)))]).toEqual([
    svg(7),
    7,
    7,
    7,
  ]);
});

test.each(['asset/resource', 'asset'])(
  'a rule of the type %s names a file that is asked for with a fragment, and never inlines it',
  async (type) => {
    const site = await build(
      {
        'src/a.css': `@font-face { src: url(./a.eot?#iefix&v=1), url(./b.svg?v=1#regular) } a { fill: url(./c.svg#cup) }`,
        'src/a.eot': 'font',
        ...Object.fromEntries(['b', 'c'].map((name, size) => [`src/${name}.svg`, svg(size)])),
        'src/index.js': "import './a.css';",
      },
      withRules(`{ test: /\\.(eot|svg)$/, type: '${type}', generator: { filename: 'mine/[name][ext]' } }`),
    );
    expect(site.list(/\.(?:eot|svg)$/)).toEqual(['mine/a.eot', 'mine/b.svg', 'mine/c.svg']);
    expect(site.css.match(/mine[^)"]*/g)).toEqual(['mine/a.eot?#iefix&v=1', 'mine/b.svg#regular', 'mine/c.svg#cup']);
  },
);

test('a fragment does not hand a url() with a built-in query to a merged asset rule', async () => {
  const site = await build(
    { 'src/a.css': 'a { fill: url(./a.svg?url#cup) }', 'src/a.svg': svg(1), 'src/index.js': "import './a.css';" },
    withRules(`{ test: /\\.svg$/, type: 'asset/resource', generator: { filename: 'mine/[name][ext]' } }`),
  );
  expect(site.css).toMatch(/url\(\.\.\/assets\/a\.\w+\.svg#cup\)/);
});

test('a rule that sets dependency or resourceQuery takes those too', async () => {
  const site = await build(
    {
      ...files,
      'src/a.css': '.a { background: url(./a.png); }',
      'src/a.png': png(2),
      'src/index.js': "import './a.css'; import raw from './logo.svg?raw'; globalThis.result = raw;",
    },
    withRules(
      `{ test: /\\.png$/, dependency: 'url', type: 'asset/resource', generator: { filename: 'img/[name][ext]' } }, { resourceQuery: /raw/, loader: ${loader} }`,
    ),
  );
  expect(site.css).toContain('../img/a.png');
  expect(await site.evaluate()).toBe(svg(8).length);
});

test("a user's minimizer runs first, '...' means ours, and nothing is minified twice", async () => {
  const minimizer = `{ apply(compiler) { compiler.hooks.thisCompilation.tap('x', (compilation) => compilation.hooks.processAssets.tap({ name: 'x', stage: 400 }, (assets) => {
    for (const name in assets) if (/main.*js$/.test(name)) compilation.updateAsset(name, new compiler.webpack.sources.RawSource('/* mine */ ' + assets[name].source()));
  })); } }`;
  const site = await build(
    {
      'src/index.js': "import './a.css'; const aLongName = Date.now(); self.a = aLongName;",
      'src/a.css': '.a { color: red; }',
    },
    `merge(createConfig(), { optimization: { minimizer: ['...', ${minimizer}] } })`,
  );
  expect(site.read(/main.*js$/)).toMatch(/^\/\* mine \*\/[^]*aLongName/);
  expect(site.css).toBe('.a{color:red}');
});

browserTest("a user's HTML and CSS plugins replace ours", async () => {
  const extractor = onRspack ? "require('@rspack/core').CssExtractRspackPlugin" : "require('mini-css-extract-plugin')";
  const site = await build(
    { 'src/index.js': `import './a.css'; ${show('<p class="a">x</p>')}`, 'src/a.css': '.a { color: red; }' },
    `merge(createConfig(), { plugins: [new (require('html-webpack-plugin'))({ filename: 'mine.html' }), new (${extractor})({ filename: 'mine.css' })] })`,
  );
  expect(site.list(/\.(html|css)$/)).toEqual(['mine.css', 'mine.html']);
  expect(await (await site.open('mine.html')).css('.a', 'color')).toBe(RED);
});

test('a merged entry, output, target and extensions all count', async () => {
  const site = project(
    {
      'app/a.js': "import './b'",
      'app/b.js': 'self.x = "plain"',
      'app/b.web.js': 'self.x = "web"',
      'app/print.css': 'a { top: 0 }',
      'out/js/stale.js': '',
      'out/entrypoints.json': '{}',
      'out/manifest.json': { a: 'js/stale.js', b: 'manifest.json', c: 'entrypoints.json' },
    },
    "merge(createConfig({ hashing: false }), { entry: { a: './app/a.js', print: './app/print.css' }, target: 'web', output: { path: __dirname + '/out' }, resolve: { extensions: ['.web.js'] } })",
  );
  await site.build();
  expect(site.list(/./, 'out')).toEqual(['css/print.css', 'index.html', 'js/a.js', 'js/runtime.js']);
  expect(site.text('out/js/a.js')).toContain('"web"');
});

test.each([
  ["{ 'process.env': JSON.stringify({ OWN: 'own' }) }", ['own', 'file', 'file']],
  ["{ 'process.env': { OWN: '1', PUBLIC_A: '2' } }", [1, 2, 'file']],
  ["{ 'process.env.PUBLIC_A': '2', 'import.meta.env.PUBLIC_A': '3' }", [undefined, 2, 3]],
])('a merged DefinePlugin wins without a warning: %s', async (definitions, expected) => {
  const site = await build(
    {
      '.env': 'PUBLIC_A=file',
      'src/index.js': 'globalThis.result = [process.env.OWN, process.env.PUBLIC_A, import.meta.env.PUBLIC_A];',
    },
    `merge(createConfig(), { plugins: [new (require('webpack').DefinePlugin)(${definitions})] })`,
  );
  expect(site.output).not.toMatch(/warning/i);
  expect(await site.evaluate()).toEqual(expected);
});

test("with a merged target of 'node', process.env is the server's own", async () => {
  const site = await build(
    {
      '.env': 'PUBLIC_A=file',
      'src/index.js': 'console.log([process.env.PORT, process.env.PUBLIC_A, import.meta.env.SSR].join());',
    },
    "merge(createConfig({ html: false, hashing: false }), { target: 'node' })",
  );
  expect(site.output).not.toMatch(/warning/i);
  expect(await site.node(['dist/js/main.js'], { env: { PORT: '80' } })).toBe('80,file,true\n');
});

test('import attributes get the file itself', async () => {
  const site = await build({
    'src/a.csv': 'a\n1',
    'src/index.js': "import a from './a.csv' with { type: 'text' }; globalThis.result = a;",
  });
  expect(await site.evaluate()).toBe('a\n1');
});

browserTest.each([
  "merge(createConfig(), { output: { filename: 'bundle.js' } })",
  "createConfig({ filenames: { js: 'bundle.js' }, splitting: { groups: { dep: 'dep' } } })",
])('a fixed file name gives one script at start: %s', async (config) => {
  const site = await build(
    {
      'node_modules/dep/index.js': 'module.exports = Math.min(1, 2);',
      'src/lazy.js': 'export default 2;',
      'src/index.js': "import one from 'dep'; window.result = import('./lazy').then((lazy) => one + lazy.default);",
    },
    config,
  );
  expect(site.text('dist/index.html').match(/src="[^"]*"/g)).toEqual(['src="bundle.js"']);
  expect(await (await site.open()).result()).toBe(3);
});
