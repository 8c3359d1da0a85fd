const { readFileSync } = require('node:fs');
const { png, project } = require('../../support');

const app = (calls, files = {}) =>
  project(
    {
      artisan: '',
      'resources/app.js': 'window.result = 1;',
      'webpack.mix.js': `const mix = require('webpack-prefab/mix'); const fs = require('fs');\n${calls}`,
      ...files,
    },
    "require('webpack-prefab/presets').fromMixFile(createConfig)",
  ).spawning();

test('the file runs at each build, with its variables, its callbacks and the mode', async () => {
  const site = app(
    `mix.before(async () => fs.writeFileSync('resources/made.js', 'var made = window?.made;'))
      .js('resources/app.js', \`js/\${process.env.SHOP}.js\`).babel('resources/made.js', 'public/js/old.js')
      .then(() => fs.copyFileSync('public/js/old.js', 'after.js'))
      .when(mix.inProduction(), (api) => api.version());`,
    { '.env': 'SHOP=leaf', '.browserslistrc': 'chrome 60' },
  );
  await site.build(['--mode', 'development']);
  expect(JSON.parse(site.text('public/mix-manifest.json'))).toEqual({
    '/js/leaf.js': '/js/leaf.js',
    '/js/old.js': '/js/old.js',
  });
  expect(site.text('after.js')).toMatch(/^(?![^]*\?\.)[^]*var made/);
  site.write({ '.env': 'SHOP=bean' });
  await site.build();
  expect(site.text('public/mix-manifest.json')).toMatch(/bean\.js\?id=\w+/);
});

test('a Mix plugin adds its method, and each Sass file keeps its own prelude', async () => {
  const site = app(
    `require('mix-wide'); mix.wide(7);
    for (const [name, ink] of [['a', 'red'], ['b', 'tan']]) mix.sass(\`resources/\${name}.scss\`, 'public/css', { additionalData: \`$ink: \${ink};\` });`,
    {
      'node_modules/laravel-mix/index.js': "throw new Error('The real one was loaded.');",
      'node_modules/mix-wide/index.js': `require('laravel-mix').extend('wide', new (class { register(width) { this.width = width; }
        boot() { Config.postCss.push({ postcssPlugin: 'wide', Once: (root) => void root.first.append({ prop: 'width', value: this.width + 'px' }) }); } })());`,
      'resources/a.scss': 'a { color: $ink }',
      'resources/b.scss': 'b { color: $ink }',
    },
  );
  await site.build();
  expect(site.read(/\.css$/, 'public').match(/\w\{.*?\}/g)).toEqual([
    'a{color:red;width:7px}',
    'b{color:tan;width:7px}',
  ]);
});

test('two images of one name both ship, and one that was put in public/ is kept', async () => {
  const site = app("mix.js('resources/app.js', 'public/js');", {
    'resources/app.js': "window.result = [require('./a/logo.png').default, require('./b/logo.png').default];",
    'resources/a/logo.png': png(3),
    'resources/b/logo.png': png(4),
    'public/images/logo.png': png(5),
  });
  const [, kept] = /kept as (.*?logo\.png)/.exec(await site.build());
  const urls = site
    .text('public/js/app.js')
    .match(/images\/logo[\w.]+/g)
    .sort()
    .reverse();
  expect([kept, ...urls.map((url) => site.path(`public/${url}`))].map((file) => readFileSync(file))).toEqual([
    png(5),
    png(3),
    png(4),
  ]);
  site.write({ 'resources/a/logo.png': png(6) });
  expect(await site.build()).not.toContain('kept as');
});

test("Vue's styles join the first stylesheet, and clean refuses Laravel's folder", async () => {
  const site = app(
    "mix.js('resources/app.js', 'public/js').css('resources/app.css', 'public/css').vue({ extractStyles: true });",
    {
      'resources/app.js': "import Cup from './Cup.vue'; window.result = Cup;",
      'resources/Cup.vue': '<template><p /></template><style lang="scss">p { top: 3px + 4px }</style>',
      'resources/app.css': 'a { top: 0 }',
      'public/index.php': '',
    },
  );
  await site.build();
  expect([site.list(/\.css$/, 'public'), site.text('public/css/app.css').trim()]).toEqual([
    ['css/app.css'],
    'a{top:0}p{top:7px}',
  ]);
  site.configure("require('webpack-prefab/presets').fromMixFile(createConfig, 'webpack.mix.js', { clean: true })");
  expect(await site.fail()).toContain('would delete your work');
});

test('a devtool that is merged in maps the scripts, and no stylesheet', async () => {
  const site = app(
    `mix.js('resources/app.js', 'public/js').less('resources/a.less', 'public/css').webpackConfig({ devtool: 'inline-source-map' });`,
    { 'resources/a.less': 'a { b { top: 0 } }' },
  );
  await site.build();
  expect(site.text('public/js/app.js')).toContain('sourceMappingURL=data:');
  expect(site.text('public/css/a.css').trim()).toBe('a b{top:0}');
});

test('a stylesheet that is made of a built one follows this build, not the last', async () => {
  const site = app(
    `mix.sass('resources/a.scss', 'css/a.css').postCss('public/css/a.css', 'css/a.rtl.css', [require('rtlcss')]).version();`,
    { 'resources/a.scss': 'a { left: 1px; /* rtl:ignore */ float: left }', 'public/css/a.css': 'a{left:9px}' },
  );
  await site.build();
  expect(['a', 'a.rtl'].map((name) => site.text(`public/css/${name}.css`).trim())).toEqual([
    'a{left:1px;float:left}',
    'a{right:1px;float:left}',
  ]);
  expect(site.text('public/mix-manifest.json')).toMatch(/a\.rtl\.css\?id=\w+/);
});

test('a file that the build writes can be copied, by a second build too', async () => {
  const site = app("mix.js('resources/app.js', 'public/js').copy('public/js/app.js', 'public/shared/app.js');");
  await site.build();
  site.write({ 'resources/app.js': 'window.result = 2;' });
  await site.build();
  expect(site.text('public/shared/app.js')).toContain('result=2');
});
