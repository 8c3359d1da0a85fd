const { readFileSync } = require('node:fs');
const { browserTest, build, listen, noise, project } = require('../../support');

const heavy = { 'node_modules/big/index.js': `exports.text = '${noise(30_000).toString('hex')}';` };

browserTest.each([{}, { env: 'development' }])(
  'a service worker is one file at the root, and covers the page, with %j',
  async (options) => {
    const site = await build(
      {
        ...heavy,
        'src/pwa/offline.ts':
          "import { text } from 'big'; self.addEventListener('message', (event: any) => event.source.postMessage(text.length));",
        'src/index.js': `import { text } from 'big';
        navigator.serviceWorker.register(
          new URL('./pwa/offline', import.meta.url), { type: 'module' });
        window.result = navigator.serviceWorker.ready.then(({ active, scope }) => new Promise((done) => {
          navigator.serviceWorker.onmessage = ({ data }) => done([new URL(scope).pathname, data === text.length]);
          active.postMessage(1);
        }));`,
      },
      options,
    );
    expect(site.text('dist/offline.js').length).toBeGreaterThan(60_000);
    expect(await (await site.open('', { base: '/shop/' })).result()).toEqual(['/shop/', true]);
  },
);

test.each([{ chunkLoading: false }, { runtime: false, filename: 'alone.js' }])(
  'an entry with %j holds all of its code',
  async (description) => {
    const code = "globalThis.size = require('big').text.length;";
    const site = await build(
      { ...heavy, 'src/index.js': code, 'src/alone.js': code },
      { hashing: false, entry: { main: './src/index.js', alone: { import: './src/alone.js', ...description } } },
    );
    const [file] = site.list(/(?:^|\/)alone\.js$/);
    expect(await site.node(['-p', `require('./dist/${file}'), size`])).toBe('60000\n');
  },
);

const hum = {
  'src/level.ts': 'export const LEVEL: number = 0.5;',
  'src/hum.ts':
    "import { LEVEL } from './level'; registerProcessor('hum', class extends AudioWorkletProcessor { process(_: unknown, [[out]]: Float32Array[][]) { out.fill(LEVEL); return true; } });",
};
const playing = (name) => `const ${name} = new OfflineAudioContext(1, 128, 44100);
  window.result = ${name}.audioWorklet.addModule(new URL('./hum.ts', import.meta.url)).then(async () => {
    new AudioWorkletNode(${name}, 'hum').connect(${name}.destination);
    return (await ${name}.startRendering()).getChannelData(0)[0];
  });`;

browserTest.each(['context', 'audioCtx'])('a worklet of %s is compiled with its imports', async (name) => {
  const site = await build({
    ...hum,
    'src/index.js': `import * as level from './level'; self.level = level; ${playing(name)}`,
  });
  expect(await (await site.open()).result()).toBe(0.5);
});

browserTest('a worklet runs under the dev server', async () => {
  const site = project({ ...hum, 'package.json': { dependencies: { react: '*' } }, 'src/index.js': playing('ctx') });
  expect(await (await site.dev()).result()).toBe(0.5);
});

test('a script that is used by its URL, and cannot run as it is, is named', async () => {
  const site = await build({
    ...hum,
    'src/plain.js': 'self.a = 1;',
    'src/index.js': `${playing('myOwnSynth')} self.a = new URL('./plain.js', import.meta.url);`,
  });
  expect(site.output).toMatch(/src\/hum\.ts: .*without "\.\/level"[^]*with 1 warning/);
});

browserTest('a worker starts from another origin, with its lazy code, and one that cannot is named', async () => {
  const site = project({
    'src/job.js': 'export default 7;',
    'src/work.js': "import('./job').then((job) => postMessage(job.default));",
    'src/offline.js': 'self.a = 1;',
    'src/index.js': `self.later = () => navigator.serviceWorker.register(new URL('./offline.js', import.meta.url));
      const worker = new Worker(new URL('./work.js', import.meta.url));
      window.result = new Promise((done) => (worker.onmessage = ({ data }) => done([data, worker instanceof Worker])));`,
  });
  const cdn = await listen((request, response) =>
    response.setHeader('content-type', 'text/javascript').end(readFileSync(site.path(`dist${request.url}`))),
  );
  site.configure({ publicPath: `${cdn}/` });
  expect(await site.build()).toMatch(/src\/offline\.js: this is a service worker[^]*with 1 warning/);
  expect(await (await site.open()).result()).toEqual([7, true]);
});
