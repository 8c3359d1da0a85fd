// The recipes for back ends, against what each reader looks up.
const { readFileSync } = require('node:fs');
const { project, REPOSITORY } = require('../support');

const recipe = (word) =>
  readFileSync(`${REPOSITORY}/docs/recipes.md`, 'utf8')
    .match(/(?<=```ts\n)[^]*?(?=```)/g)
    .find((code) => code.includes(word));
const files = { 'src/index.ts': "import './a.css';", 'src/a.css': 'a { top: 0 }' };

test("Shakapacker finds an entry's files under entrypoints.NAME.assets", async () => {
  const site = project({ ...files, 'webpack.config.ts': recipe('webpack-assets-manifest') }, null);
  await site.build(['--no-cache']);
  const manifest = JSON.parse(site.text('public/packs/manifest.json'));
  const { js, css } = manifest.entrypoints.application.assets;
  expect([js.length, css, js.at(-1)]).toEqual([2, [manifest['application.css']], manifest['application.js']]);
  for (const url of [...js, ...css]) expect(site.exists(`public${url}`)).toBe(true);
});

test("django-webpack-loader finds a bundle's chunks among the assets", async () => {
  const site = project({ ...files, 'webpack.config.ts': recipe('webpack-bundle-tracker') }, null);
  await site.build(['--no-cache']);
  const { status, chunks, assets } = JSON.parse(site.text('webpack-stats.json'));
  expect([status, chunks.main.length]).toEqual(['done', 3]);
  for (const name of chunks.main)
    expect(site.exists(assets[name].publicPath.replace('/static/', 'assets/'))).toBe(true);
});
