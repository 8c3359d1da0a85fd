const { BLUE, browserTest, build, listen, png, project, RED, until, visit } = require('../../support');

const preset = (options = '{}', more = '{}') =>
  `createConfig(require('webpack-prefab/presets').laravelMix(${options}), ${more})`;
const entry = "entry: { 'js/app': './app.js', 'css/app': './app.css', 'css/admin': './admin.scss' }";
const files = {
  '.env': 'MIX_NAME=Leaf\nDB_PASSWORD=not-for-browsers',
  'app.js': "window.result = import('./later').then(({ name }) => name);",
  'later.js': 'export const name = process.env.MIX_NAME; console.debug(JSON.stringify(process.env));',
  'app.css': 'p { color: red; background: url(./img/leaf.png) }',
  'admin.scss': "@use 'glyphs/all'; p { color: red }",
  'img/leaf.png': png(3),
  'node_modules/glyphs/_all.scss': "@font-face { src: url('fonts/glyphs.woff2#a') }",
  'node_modules/glyphs/fonts/glyphs.woff2': 'font',
  'public/index.php': '',
  'public/hot': 'left by a server that was killed',
};

test('files keep their names, the manifest versions them, and public/ is not emptied', async () => {
  const blue = "{ postcssPlugin: 'blue', Declaration: { color(each) { each.value = 'blue'; } } }";
  const site = await build(
    { ...files, 'public/old.js': 'a' },
    preset(
      `{ postcss: { 'app.css': [${blue}] }, listed: ['public/old.js'] }`,
      `{ ${entry}, hashing: true, copy: { patterns: [{ from: 'public/js/app.js', to: 'copy' }], join: { 'css/all.css': ['public/css/app.css', 'public/css/admin.css'] } } }`,
    ),
  );
  const listed = ['copy/app.js', 'css/admin.css', 'css/all.css', 'css/app.css', 'js/app.js', 'old.js'];
  expect(site.list(/^(?!js\/\d+\.js)/, 'public')).toEqual(
    [...listed, 'fonts/vendor/glyphs/glyphs.woff2', 'images/leaf.png', 'index.php', 'mix-manifest.json'].sort(),
  );
  expect(site.text('public/mix-manifest.json').match(/(?<=: "\/).*(?=\?id=\w{32}")/g)).toEqual(listed);
  expect(site.text('public/css/all.css')).toMatch(
    /color:(?:blue|#00f).*\/images\/leaf\.png\?\w+[^]*woff2\?\w+#a.*color:red/,
  );
  expect(site.read(/./, 'public')).not.toContain('not-for-browsers');
});

test('with css.urls off, a URL stays as it is written, even in a partial', async () => {
  const site = await build(files, preset('{}', `{ ${entry}, css: { urls: false } }`));
  expect(
    site
      .read(/\.css$/, 'public')
      .match(/url\(.*?\)/g)
      .join()
      .replaceAll('"', ''),
  ).toBe('url(fonts/glyphs.woff2#a),url(./img/leaf.png)');
});

browserTest('while the dev server runs, the hot file leads a page of another site to it', async () => {
  const site = project(files, preset('{}', `{ ${entry} }`));
  const origin = await site.serve();
  await until(() => site.text('public/hot') === origin);
  const laravel = await listen((_, response) =>
    response
      .setHeader('content-type', 'text/html')
      .end(`<link rel="stylesheet" href="${origin}/css/app.css"><p>a</p><script src="${origin}/js/app.js"></script>`),
  );
  const page = await visit('about:blank');
  await page.connected(() => page.goto(laravel.replace('localhost', '127.0.0.1')));
  expect([await page.result(), await page.css('p', 'color')]).toEqual(['Leaf', RED]);
  site.write({ 'app.css': 'p { color: blue }' });
  await page.waitForCss('p', 'color', BLUE);
  const foreign = await fetch(`${origin}/js/app.js`, { headers: { referer: 'https://evil.example/' } });
  expect(foreign.headers.get('cross-origin-resource-policy')).not.toBe('cross-origin');
});

test.each(['../', '/shop/'])('URLs start with the resource root %s', async (resourceRoot) => {
  const site = await build(files, preset(JSON.stringify({ resourceRoot }), `{ ${entry} }`));
  expect(site.text('public/css/app.css')).toContain(`url(${resourceRoot}images/leaf.png?`);
});
