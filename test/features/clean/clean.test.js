const { symlinkSync } = require('node:fs');
const { build, project } = require('../../support');

const source = { 'src/index.js': 'self.a = 1;' };

test('stale files go, and keep spares some', async () => {
  const site = await build(
    {
      ...source,
      'dist/old/a.js': '',
      'dist/CNAME': '',
      'dist/uploads/b.png': '',
      'dist/c.log': '',
      'dist/js/d.keep': '',
    },
    "createConfig({ hashing: false, clean: { keep: ['CNAME', 'uploads', /\\.log$/, '**/*.keep'] } })",
  );
  expect(site.list()).toEqual([
    'CNAME',
    'c.log',
    'index.html',
    'js/d.keep',
    'js/main.js',
    'js/runtime.js',
    'uploads/b.png',
  ]);
  expect(site.exists('dist/old')).toBe(false);
});

test.each([
  ['.', {}, 'project root'],
  ['..', {}, 'project root'],
  ['src', {}, 'src/index.js'],
  ['public', { 'public/a.txt': '' }, 'public folder'],
  ['site', { 'site/deep/.git/HEAD': '' }, '.git'],
  ['link', {}, 'src/index.js'],
])('outDir %s is refused before anything is written', async (outDir, files, reason) => {
  const site = project({ ...source, ...files }, { outDir });
  if (outDir === 'link') symlinkSync(site.path('src'), site.path('link'), 'junction');
  const before = site.contents('.');
  const output = await site.fail();
  expect(output).toContain('"outDir"');
  expect(output).toContain(reason);
  expect(site.contents('.')).toEqual(before);
});

test('clean: false lifts that, but a source is never overwritten', async () => {
  expect((await build(source, { outDir: '.', clean: false })).exists('index.html')).toBe(true);
  const script = project(source, { outDir: 'src', clean: false, splitting: false, filenames: { js: 'index.js' } });
  expect(await script.fail()).toContain('overwrite its own source, src/index.js');
  const template = project({ ...source, 'index.html': '<p>mine' }, { outDir: '.', clean: false });
  expect(await template.fail()).toContain('overwrite its own source, index.html');
  expect([script.text('src/index.js'), template.text('index.html')]).toEqual([source['src/index.js'], '<p>mine']);
});

test('outside root, nothing is cleaned without clean: true', async () => {
  const site = await build({ 'app/src/index.js': '', 'out/other.txt': '' }, { root: 'app', outDir: '../out' });
  expect(site.exists('out/other.txt')).toBe(true);
  site.configure({ root: 'app', outDir: '../out', clean: true });
  await site.build();
  expect(site.exists('out/other.txt')).toBe(false);
});

test("a tool that scans the last build's output does not make a source of it", async () => {
  const site = await build({
    'src/index.js': "import './a.css';",
    'src/a.css': "@import 'tailwindcss';",
    '.postcssrc.json': { plugins: { '@tailwindcss/postcss': {} } },
  });
  site.write({ 'src/index.js': "import './a.css'; self.a = 'underline';" });
  await site.build();
  expect(site.list(/main.*js$/)).toHaveLength(1);
});

test('an outDir that holds only a Sass partial is refused too', async () => {
  const site = project(
    { 'src/index.js': "import './a.scss';", 'src/a.scss': "@use '../theme/part';", 'theme/_part.scss': '' },
    { outDir: 'theme' },
  );
  expect(await site.fail()).toContain('holds the source theme/_part.scss');
});

test('a link in outDir is not followed', async () => {
  const site = project({ ...source, 'uploads/a.png': '', 'dist/x': '' });
  symlinkSync(site.path('uploads'), site.path('dist/uploads'), 'junction');
  await site.build();
  expect(site.exists('uploads/a.png')).toBe(true);
});

test("configs that share an outDir keep each other's files, while stale ones go", async () => {
  const one = (name, more = '') =>
    `createConfig({ entry: { ${name}: './src/index.js' }, html: false, hashing: false, splitting: false, ${more} })`;
  const site = await build(
    { ...source, 'dist/js/stale.js': '' },
    `[${one('a')}, ${one('b', 'clean: false')}, ${one('c', "outDir: 'dist/inner'")}]`,
  );
  expect(site.list()).toEqual(['inner/js/c.js', 'js/a.js', 'js/b.js']);
  site.configure(`[${one('a')}, ${one('a', 'minify: false')}]`);
  expect(await site.fail()).toContain('different content to dist/js/a.js');
});

test('a failed build leaves the last good output', async () => {
  const site = await build(source);
  const good = site.contents();
  site.write({ 'src/index.js': "import './missing';" });
  await site.fail();
  expect(site.contents()).toEqual(good);
});

test('unrelated compilers of one process do not wait for each other, and a later one takes over a folder', async () => {
  const script = `const webpack = require('webpack'); const { createConfig } = require('webpack-prefab');
    const make = (outDir, name) => webpack(createConfig({ outDir, entry: { [name]: './src/index.js' }, html: false, hashing: false, splitting: false, cache: false }));
    globalThis.idle = make('other', 'a');
    make('dist', 'b').run(() => make('dist', 'c').run(() => {}));`;
  const site = project({ ...source, 'build.js': script, 'dist/stale.js': '' });
  await site.node(['build.js']);
  expect(site.list()).toEqual(['js/c.js']);
});

describe('outside a plain dist', () => {
  const mine = ['guide.md', 'js/app.js', 'css/site.css', 'assets/report.20240101.pdf', 'about.html'];
  const under = (folder, names) => Object.fromEntries(names.map((name) => [`${folder}/${name}`, 'by hand']));

  test.each([
    ['docs', { outDir: 'docs' }],
    ['public/js', { outDir: 'public/js' }],
    ['www', "merge(createConfig(), { output: { path: __dirname + '/www' } })"],
    ['linked', {}],
  ])("the user's files in %s stay, and are named once", async (folder, config) => {
    const site = project({ ...source, ...under(folder, mine) }, config);
    if (folder === 'linked') symlinkSync(site.path(folder), site.path('dist'), 'junction');
    expect(await site.build()).toContain(`${folder}/guide.md`);
    site.write({ 'src/index.js': 'self.a = 2;' });
    expect(await site.build()).not.toContain('guide.md');
    expect(site.list(/./, folder)).toEqual(expect.arrayContaining(mine));
    expect(site.list(/main\./, folder)).toHaveLength(1);
  });

  test('a copied file goes with its source, unless somebody has changed it', async () => {
    const site = await build({ ...source, 'public/a.txt': 'a', 'public/b.txt': 'b' }, { outDir: 'docs' });
    site.remove('public');
    site.write({ 'docs/b.txt': 'mine now' });
    await site.build();
    expect(site.list(/txt/, 'docs')).toEqual(['b.txt']);
  });

  test.each(['staging', 'development'])(
    'without a record, output of %s stays, as a downloaded script that webpack built would',
    async (env) => {
      const files = {
        'src/index.js': "import './a.css'; import('./lazy');",
        'src/lazy.js': '/*! licence */ self.b = 1;',
        'src/a.css': 'a { top: 0 }',
      };
      const site = await build(files, { env, outDir: 'docs' });
      const before = site.list(/./, 'docs');
      site.remove('node_modules');
      site.write(source);
      site.configure({ outDir: 'docs', splitting: false });
      expect(await site.build()).toContain('which no build is known to have written');
      expect(site.list(/./, 'docs')).toEqual(expect.arrayContaining(before));
    },
  );

  test('clean: true empties the folder', async () => {
    expect(
      (await build({ ...source, ...under('docs', mine) }, { outDir: 'docs', clean: true })).list(/./, 'docs'),
    ).toHaveLength(3);
  });
});

test("a plugin's files stay, whenever it writes them", async () => {
  const plugin = `({ hooks, webpack }) => {
    const write = (name) => require('fs').writeFileSync(__dirname + '/dist/' + name, 'x');
    hooks.emit.tap('x', (compilation) => { compilation.emitAsset('emit.txt', new webpack.sources.RawSource('x')); write('direct.txt'); });
    hooks.afterEmit.tap('x', () => require('fs').existsSync(__dirname + '/dist/after.txt') || write('after.txt'));
  }`;
  const site = project(
    { ...source, 'dist/stale.txt': '' },
    `merge(createConfig(), { plugins: [${plugin}] })`,
  ).spawning();
  await site.build();
  await site.build();
  expect(site.list(/txt/)).toEqual(['after.txt', 'direct.txt', 'emit.txt']);
});
