// Other people's plugins and loaders, merged on top as their own READMEs show them.
const { gunzipSync } = require('node:zlib');
const { browserTest, png, project, RED } = require('../support');

const files = {
  '.env': 'SHOP=tea',
  'public/robots.txt': 'User-agent: *',
  'public/index.html': '<!doctype html><img src="../src/sky.png"><div id="app"></div>',
  'src/sky.png': png(41),
  'src/a.css': 'body { color: red }',
  'src/index.js': "import './a.css'; window.result = 'ran';",
};
const plugin = (code) => `{ plugins: [${code}] }`;

const GUESTS = {
  'copy-webpack-plugin': {
    merged: plugin("new (require('copy-webpack-plugin'))({ patterns: ['public'] })"),
    check: async (read) => expect(await read('robots.txt')).toBe('User-agent: *'),
  },
  'dotenv-webpack': {
    merged: plugin("new (require('dotenv-webpack'))()"),
    files: {
      'src/index.js':
        "import './a.css'; window.result = process.env.SHOP === 'tea' && !process.env.UNSET && import.meta.env.MODE && 'ran';",
    },
  },
  'webpack-manifest-plugin': {
    merged: plugin("new (require('webpack-manifest-plugin').WebpackManifestPlugin)()"),
    check: async (read) =>
      expect(Object.keys(JSON.parse(await read('manifest.json'))).filter((key) => /sky|\?/.test(key))).toEqual([
        'assets/sky.png',
      ]),
  },
  'compression-webpack-plugin': {
    merged: plugin("new (require('compression-webpack-plugin'))({ test: /index\\.html$/, minRatio: 9 })"),
    check: async (read) =>
      expect(gunzipSync(await read('index.html.gz', null)).toString()).toBe(await read('index.html')),
  },
  'workbox-webpack-plugin': {
    merged: plugin(
      "new (require('workbox-webpack-plugin').GenerateSW)({ inlineWorkboxRuntime: true, mode: 'development' })",
    ),
    // It warns by itself that it is meant for builds.
    warnsWhenServed: true,
    check: async (read) => expect(await read('service-worker.js')).toMatch(/js\/main[.\w]*\.js/),
  },
  'svelte-loader': {
    merged: `{ module: { rules: [{ test: /\\.svelte$/, use: { loader: 'svelte-loader', options: { emitCss: true } } }] }, resolve: { conditionNames: ['svelte', '...'] } }`,
    files: {
      'src/App.svelte':
        "<script>window.result = 'ran';</script><p>a</p><style>:global(body) { color: red } p { top: 0 }</style>",
      'src/index.js':
        "import { mount } from 'svelte'; import App from './App.svelte'; mount(App, { target: document.getElementById('app') });",
    },
  },
};

describe.each(Object.entries(GUESTS))('%s', (_, guest) => {
  const make = () => project({ ...files, ...guest.files }, `merge(prefab.createConfig(), ${guest.merged})`).spawning();
  async function works(page) {
    expect([await page.result(), await page.css('body', 'color')]).toEqual(['ran', RED]);
    await guest.check?.(async (path, encoding = 'utf8') => {
      const bytes = Buffer.from(await (await fetch(new URL(path, page.url()))).arrayBuffer());
      return encoding ? bytes.toString() : bytes;
    });
  }

  browserTest('gives the same files from a warm cache as from none', async () => {
    const site = make();
    await site.build(['--fail-on-warnings']);
    const cold = site.contents();
    site.remove('dist');
    await site.build(['--fail-on-warnings']);
    expect(site.contents()).toEqual(cold);
    await works(await site.open());
  });

  browserTest('works under the dev server', async () => {
    const site = make();
    await works(await site.dev());
    if (!guest.warnsWhenServed) expect(site.server.output).not.toMatch(/warning/i);
  });
});
