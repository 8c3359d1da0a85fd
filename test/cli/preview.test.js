const { symlinkSync } = require('node:fs');
const { get } = require('node:http');
const { CLI, build, listen, project } = require('../support');

async function preview(site) {
  const [, origin] = await site.start([CLI, 'preview', '--port', '0']).prints(/(http:\/\/localhost:\d+)/);
  // Not by fetch, which would tidy the path.
  return (path, accept = 'text/html') =>
    new Promise((done) =>
      get(origin, { path, headers: { accept } }, async (response) =>
        done([response.statusCode, (await response.toArray()).join('')]),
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
