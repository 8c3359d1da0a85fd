const { join } = require('node:path');
const { browserTest, project, REPOSITORY } = require('../support');

const start = async (name, files = {}) => {
  const site = project(files, null);
  await site.prefab(['init', '--no-install', '--template', name]);
  return site;
};
const runJest = (site) => site.node([join(REPOSITORY, 'node_modules/jest/bin/jest.js'), '-i', '--no-cache']);

browserTest.each(['react', 'ts'])('the %s template builds, works and passes its test', async (name) => {
  const site = await start(name);
  expect(site.output).toMatch(/Next, run: npm install && npm run dev\n$/);
  await site.spawning().build();
  const page = await site.open();
  await page.click('button');
  expect([await page.innerText('button'), await page.css('button', 'color')]).toEqual([
    'Clicks: 1',
    'rgb(255, 255, 255)',
  ]);
  expect(await runJest(site)).toMatch(/1 passed/);
});

test('the library template writes all that its package.json names', async () => {
  const site = await start('library');
  expect(await site.spawning().build()).not.toMatch(/warning/i);
  expect(site.list()).toEqual(
    expect.arrayContaining(['css/main.css', 'main.cjs', 'main.d.cts', 'main.d.mts', 'main.mjs']),
  );
});

test('a template overwrites no file and no script', async () => {
  const site = await start('vue', {
    'package.json': { name: 'mine', scripts: { test: 'mocha' } },
    'src/App.vue': 'mine',
  });
  expect(site.text('src/App.vue')).toBe('mine');
  expect(JSON.parse(site.text('package.json'))).toMatchObject({
    name: 'mine',
    scripts: { test: 'mocha', build: 'webpack' },
  });
  expect(site.output).toMatch(/src\/App\.vue, since you have one/);
});
