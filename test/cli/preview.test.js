const { symlinkSync } = require('node:fs');
const { get } = require('node:http');
const { CLI, build, listen, project } = require('../support');

async function preview(site) {
  const [, origin] = await site.start([CLI, 'preview', '--port', '0']).prints(/(http:\/\/localhost:\d+)/);
  // Not by fetch, which would tidy the path.
  return (path, accept = 'text/html', more = {}) =>
    new Promise((done) =>
      get(origin, { path, headers: { accept, ...more } }, async (response) =>
        done(
          Object.defineProperty([response.statusCode, (await response.toArray()).join('')], 'headers', {
            value: response.headers,
          }),
        ),
      ),
    );
}

test('the last build is served under its public path, with deep routes and the proxy, and nothing else is', async () => {
  const api = await listen((request, response) => response.end(`api ${request.url}`));
  const site = await build(
    { 'src/index.js': 'console.log(1);', 'secret.txt': 'secret' },
    { publicPath: '/shop/', hashing: false, envs: { development: { devServer: { proxy: { '/api': api } } } } },
  );
  symlinkSync(site.path('secret.txt'), site.path('dist/link.txt'));
  const ask = await preview(site);
  for (const route of ['/shop/', '/shop/teas/green', '/shop/users/ann.lee'])
    expect(await ask(route)).toEqual([200, site.text('dist/index.html')]);
  expect(await ask('/shop/js/main.js', '*/*')).toEqual([200, site.text('dist/js/main.js')]);
  expect(await ask('/api/teas')).toEqual([200, 'api /api/teas']);
  expect((await ask('/'))[0]).toBe(302);
  for (const path of ['/shop/gone.js', '/shop/../secret.txt', '/shop/..%2fsecret.txt', '/shop/link.txt', '/shopping'])
    expect([path, (await ask(path))[0]]).toEqual([path, 404]);
});

test('without a build it says so, and makes none', async () => {
  const site = project({ 'src/index.js': '' });
  expect(await site.node([CLI, 'preview'], { fails: true })).toMatch(/no build in dist.*npm run build/);
  expect(site.exists('dist')).toBe(false);
});

test("it has the dev server's headers, routes and Host check, and shows nothing hidden, no PHP and no command", async () => {
  const hidden = ['.env', '.htpasswd', 'a/.git/config', 'index.php', 'Old.PHP', 'web.config'];
  const site = await build(
    { 'src/index.js': '' },
    "createConfig({ devServer: { headers: { 'X-Tea': 'green' }, setupMiddlewares: (all) => [{ path: '/mock', middleware: (_, response) => response.end('mocked') }, ...all] } })",
  );
  site.write(
    Object.fromEntries([...hidden, '.well-known/a.txt', 'about.html'].map((name) => [`dist/${name}`, 'content'])),
  );
  const ask = await preview(site);
  expect((await ask('/')).headers['x-tea']).toBe('green');
  expect([await ask('/mock'), await ask('/.well-known/a.txt'), await ask('/about')]).toEqual([
    [200, 'mocked'],
    [200, 'content'],
    [200, 'content'],
  ]);
  expect((await ask('/', '*/*', { host: 'other.example' }))[0]).toBe(403);
  for (const path of [
    ...hidden,
    '%2eenv',
    'index%2ephp?a.js',
    'webpack-dev-server/invalidate',
    'rspack-dev-server/invalidate',
  ])
    expect([path, (await ask(`/${path}`, '*/*'))[0]]).toEqual([path, 404]);
});

test("it runs a React app's own routes", async () => {
  const site = await build(
    {
      'src/index.js': '',
      'src/setupProxy.js': "module.exports = (app) => app.get('/tea', (_, response) => response.json(1));",
    },
    "createConfig(require('webpack-prefab/presets').createReactApp())",
  );
  expect(await (await preview(site))('/tea')).toEqual([200, '1']);
});
