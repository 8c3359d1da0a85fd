const { execFileSync } = require('node:child_process');
const { mkdirSync, symlinkSync } = require('node:fs');
const { delimiter, join } = require('node:path');
const { browserTest, example, project, REPOSITORY } = require('../support');

function checkout() {
  const site = example('monorepo');
  mkdirSync(site.path('node_modules/@example'), { recursive: true });
  symlinkSync(site.path('packages/ui'), site.path('node_modules/@example/ui'), 'junction');
  site.write({ 'package-lock.json': { lockfileVersion: 3, packages: {} } });
  execFileSync('git', ['init', '-q'], { cwd: site.dir });
  return site;
}

const turbo = (site, cache) =>
  site.node([require.resolve('turbo/bin/turbo'), 'run', 'build', '--cache-dir', cache], {
    env: {
      PATH: join(REPOSITORY, 'node_modules/.bin') + delimiter + process.env.PATH,
      TURBO_TELEMETRY_DISABLED: '1',
      TURBO_NO_UPDATE_NOTIFIER: '1',
    },
  });

browserTest(
  "a second checkout restores both apps from Turborepo's cache, and the workspace package counts",
  async () => {
    const cache = project({}).path('cache');
    const [first, second] = [checkout(), checkout()];
    expect(await turbo(first, cache)).toMatch(/0 cached, 2 total/);
    expect(await turbo(second, cache)).toMatch(/2 cached, 2 total/);
    for (const app of ['shop', 'admin']) {
      const page = await second.open('', { out: `apps/${app}/dist` });
      expect([(await page.innerText('h1')).toLowerCase(), await page.css('h1', 'color')]).toEqual([
        app,
        'rgb(79, 70, 229)',
      ]);
    }
    second.write({ 'packages/ui/src/heading.module.css': '.heading { color: red }' });
    expect(await turbo(second, cache)).toMatch(/0 cached, 2 total/);
  },
);
