const { renameSync } = require('node:fs');
const { setTimeout: sleep } = require('node:timers/promises');
const { browserTest, project, settles, visit } = require('../../support');

browserTest('edits arrive from a lazy module, a folder that was made again, and an upgraded package', async () => {
  const clock = (n, main = 'index.js', folder = 'node_modules/clock') => ({
    [`${folder}/package.json`]: { name: 'clock', version: `${n}.0.0`, main },
    [`${folder}/${main}`]: `module.exports = ${n};`,
  });
  const value = (file, n) => ({ [file]: `export default ${n};` });
  const site = project(
    {
      ...clock(1),
      ...value('src/lib/deep/size.js', 1),
      ...value('src/late.js', 1),
      'src/lazy.js': "export { default } from './late';",
      'src/index.js': `import clock from 'clock'; import size from './lib/deep/size';
        window.result = import('./lazy').then((lazy) => ({ clock, size, lazy: lazy.default }));`,
    },
    { cache: true },
  );
  const page = await site.dev('/', { lenient: true });
  const wanted = { clock: 1, size: 1, lazy: 1 };
  const shows = (change) => settles(page.result, Object.assign(wanted, change));
  await shows();

  site.write(value('src/late.js', 2));
  await shows({ lazy: 2 });

  for (const n of [2, 4]) {
    site.remove('src/lib');
    site.write(value('src/lib/deep/size.js', n));
    await shows({ size: n });
    site.write(value('src/lib/deep/size.js', n + 1));
    await shows({ size: n + 1 });
  }

  site.remove('node_modules/clock');
  site.write(clock(2));
  await shows({ clock: 2 });
  // As npm does it: the old folder is moved aside, and stays for a while.
  renameSync(site.path('node_modules/clock'), site.path('node_modules/.clock-old'));
  site.write(clock(3, 'dist/clock.js'));
  await shows({ clock: 3 });
  site.write({ 'node_modules/clock/dist/clock.js': 'module.exports = 4;' });
  await shows({ clock: 4 });
});

browserTest('a component file that stops being one that Fast Refresh can swap reloads the page', async () => {
  const word = (text, more) => ({ 'src/Word.jsx': `export const Word = () => <p>${text}</p>; ${more}` });
  const site = project({
    'package.json': { dependencies: { react: '*' } },
    'src/index.jsx': `import { createRoot } from 'react-dom/client'; import * as all from './Word';
      window.result = Object.keys(all).length; createRoot(document.getElementById('root')).render(<all.Word />);`,
    ...word('one', ''),
  });
  const page = await site.dev('/', { lenient: true });
  site.write(word('two', 'export const limit = 2;'));
  await settles(async () => [await page.innerText('p'), await page.result()], ['two', 2]);
});

browserTest(
  'in an array of two apps, a server and a plain config, a page loads once and follows its own edits',
  async () => {
    const site = project(
      {
        'src/index.js': "import './a.css';",
        'src/a.css': 'body { order: 1 }',
        'src/admin.js': 'window.result = 1;',
        'src/server.js': 'export default 1;',
      },
      `[createConfig(), createConfig({ entry: './src/admin.js', outDir: 'dist-admin', publicPath: '/admin/' }),
      createConfig({ kind: 'ssr', entry: './src/server.js' }),
      { mode: 'development', target: 'node', entry: './src/server.js', output: { path: __dirname + '/dist-plain' } }]`,
    );
    const shop = await site.dev();
    const admin = await visit(`${shop.url()}admin/`, { lenient: true });
    await shop.mark();
    site.write({ 'src/admin.js': 'window.result = 2;', 'src/server.js': 'export default 2;' });
    await settles(admin.result, 2);
    site.write({ 'src/a.css': 'body { order: 2 }' });
    await shop.waitForCss('body', 'order', '2');
    await admin.mark();
    await sleep(300);
    expect([await shop.result(), await admin.result()]).toEqual(['not reloaded', 'not reloaded']);
  },
);
