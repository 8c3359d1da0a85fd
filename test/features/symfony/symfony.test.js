const { browserTest, build, png, project } = require('../../support');

const preset = "createConfig(require('webpack-prefab/presets').symfony())";
const controller = (text) => `import { Controller } from '@hotwired/stimulus';
  export default class extends Controller { connect() { this.element.textContent += '${text}'; } }`;
const files = (choices) => ({
  'node_modules/@shop/ux-tea/package.json': {
    name: '@shop/ux-tea',
    exports: { './*.js': './*.js' },
    symfony: {
      controllers: { hot_pot: { main: 'pot.js' }, cup: { main: 'cup.js', name: 'cup' }, off: { main: 'none.js' } },
    },
  },
  'node_modules/@shop/ux-tea/pot.js': controller('from the pot'),
  'node_modules/@shop/ux-tea/cup.js': controller('from the cup'),
  'node_modules/@shop/ux-tea/extra.js': 'window.result = "extra";',
  'assets/controllers.json': JSON.stringify({ controllers: { '@shop/ux-tea': choices } }, null, 2),
  'assets/controllers/own_controller.js': `/* stimulusFetch: 'lazy' */\n${controller('of our own')}`,
  'assets/a.css': 'a { background: url(pictures/sky.png) }',
  'assets/pictures/sky.png': png(3),
  'assets/app.js': String.raw`import './a.css'; import { startStimulusApp } from '@symfony/stimulus-bridge';
    startStimulusApp(require.context('@symfony/stimulus-bridge/lazy-controller-loader!./controllers', true, /\.js$/));`,
});

browserTest("Stimulus controllers load, eagerly and lazily, and the manifest has Encore's keys", async () => {
  const site = await build(
    files({
      hot_pot: { enabled: true, autoimport: { '@shop/ux-tea/extra.js': true } },
      cup: { enabled: true, fetch: 'lazy' },
      off: { enabled: false },
    }),
    preset,
  );
  const { js } = JSON.parse(site.text('public/build/entrypoints.json')).entrypoints.app;
  expect(
    js
      .map((url) => site.text(`public${url}`))
      .join()
      .match(/from the \w+|of our own/g),
  ).toEqual(['from the pot']);
  expect(JSON.parse(site.text('public/build/manifest.json'))['build/images/sky.png']).toMatch(
    /^\/build\/.*sky\.\w{8}\.png$/,
  );

  const elements = ['shop--ux-tea--hot-pot', 'cup', 'own', 'own'].map((name) => `<p data-controller="${name}"></p>`);
  site.write({ 'public/index.html': [...elements, ...js.map((url) => `<script src="${url}"></script>`)].join('') });
  const page = await site.open('', { out: 'public' });
  await page.waitForFunction(() => !document.querySelector('p:empty'));
  expect([...(await page.locator('p').allInnerTexts()), await page.result()]).toEqual([
    'from the pot',
    'from the cup',
    'of our own',
    'of our own',
    'extra',
  ]);
});

test('a controller that its package lacks is named with its line', async () => {
  expect(await project(files({ saucer: { enabled: true } }), preset).fail()).toMatch(
    /controllers\.json:4: @shop\/ux-tea has no controller "saucer"/,
  );
});

test('?module makes a CSS module of any stylesheet', async () => {
  const site = await build(
    {
      'assets/app.js': "import names from './card.css?module'; console.log(names.card);",
      'assets/card.css': '.card { top: 0 }',
    },
    preset,
  );
  const [, name] = /\.([\w-]+)\{/.exec(site.read(/\.css$/, 'public/build'));
  expect([name === 'card', site.read(/\.js$/, 'public/build').includes(name)]).toEqual([false, true]);
});
