const { browserTest, png, project, RED } = require('../../support');

const app = (calls, files = {}, result = 'Encore.getWebpackConfig()') =>
  project(
    { 'assets/app.js': 'window.result = 1;', ...files },
    `(() => {
      const Encore = require('webpack-prefab/presets').encore(createConfig);
      Encore.setOutputPath('public/build').setPublicPath('/build').addEntry('app', './assets/app.js');
      ${calls};
      return ${result};
    })()`,
  ).spawning();
const listed = (site, pattern = /^(?!.*\.json$)/) =>
  site.list(pattern, 'public/build').map((name) => name.replace(/\.\w{8}\./, '.HASH.'));

test('the calls run at each build, with its mode and its variables', async () => {
  const site = app(`Encore.enableSingleRuntimeChunk().enableVersioning(Encore.isProduction()).cleanupOutputBeforeBuild()
    .when(process.env.SHOP, (api) => api.addEntry(process.env.SHOP, './assets/app.js'))`);
  await site.build(['--mode', 'development']);
  expect(listed(site, /\.js$/)).toEqual(['app.js', 'runtime.js']);
  await site.build([], { SHOP: 'leaf' });
  expect(listed(site)).toEqual(['app.HASH.js', 'leaf.HASH.js', 'runtime.HASH.js']);
});

browserTest('what the callbacks set reaches the page', async () => {
  const site = app(
    `Encore.enableSassLoader((options) => { options.additionalData = '$ink: red;'; options.sassOptions.includePaths = ['parts']; })
      .configureDefinePlugin((constants) => { constants.CUPS = '3'; constants['process.env'].POT = '"clay"'; })
      .autoProvideVariables({ tea: ['tea', 'name'] }).addAliases({ tea: require('path').resolve('assets/tea.js') })
      .addExternals({ place: 'location' })
      .configureBabel((config) => config.plugins.push(() => ({ visitor: { StringLiteral({ node }) { if (node.value === 'cold') node.value = 'hot'; } } })))`,
    {
      'assets/app.js': `import './a.scss'; import place from 'place'; window.result = [CUPS, process.env.POT, tea, place.pathname, 'cold'];`,
      'assets/tea.js': "export const name = 'sencha';",
      'assets/a.scss': "@import 'text';",
      'parts/_text.scss': 'p { color: $ink }',
      'public/index.html': '<link rel="stylesheet" href="/build/app.css"><p>a</p><script src="/build/app.js"></script>',
    },
  );
  expect(await site.build()).not.toContain('no effect');
  const page = await site.open('', { out: 'public' });
  expect([await page.result(), await page.css('p', 'color')]).toEqual([[3, 'clay', 'sencha', '/', 'hot'], RED]);
});

test('[folder] and [path] of a copy count from its context, at the top too', async () => {
  const site = app(
    String.raw`Encore.copyFiles([
      { from: 'assets/pictures', to: 'a/[folder]/[name].[ext]', context: 'assets', pattern: /\.png$/ },
      { from: 'assets/pictures', to: 'b/[path][name].[hash:8].[ext]', context: 'assets', includeSubdirectories: false },
    ])`,
    {
      'assets/pictures/top.png': png(1),
      'assets/pictures/.hidden.png': png(2),
      'assets/pictures/cups/small.png': png(3),
    },
  );
  await site.build();
  expect(listed(site, /\.png$/)).toEqual(['a/cups/small.png', 'a/pictures/top.png', 'b/pictures/top.HASH.png']);
});

test('after reset(), a second config has nothing of the first, and an image is listed under its own folder', async () => {
  const site = app(
    `const first = Encore.getWebpackConfig();
    Encore.reset();
    Encore.setOutputPath('public/build/shop').setPublicPath('https://cdn.test/shop').setManifestKeyPrefix('shop')
      .addStyleEntry('look', './assets/a.css').configureImageRule({ filename: 'img/[name][ext]' })`,
    { 'assets/a.css': 'a { background: url(sky.png) }', 'assets/sky.png': png(2) },
    '[first, Encore.getWebpackConfig()]',
  );
  await site.build();
  expect(listed(site)).toEqual(['app.js', 'shop/img/sky.png', 'shop/look.css']);
  expect(JSON.parse(site.text('public/build/shop/manifest.json'))['shop/img/sky.png']).toBe(
    'https://cdn.test/shop/img/sky.png',
  );
});

test('a call or an option that has no effect is named', async () => {
  const site = app(
    "Encore.configureLoaderRule('css', () => {}).configureTerserPlugin((options) => { options.terserOptions.mangle = false; })",
  );
  expect(await site.build()).toMatch(
    /configureLoaderRule\('css'\) has no effect[^]*mangle in the options of configureTerserPlugin\(\) has no effect/,
  );
});
