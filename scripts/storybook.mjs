// Builds stories with the newest Storybook, which needs Node 22, and looks at them in Chromium.
// Usage: [NEWER_NODE=PATH] npm run test:storybook
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { launchChromium } from '../test/support/chromium.js';
import { outsideNpm } from './outside-npm.mjs';

const FILES = {
  'package.json': '{ "private": true, "type": "module" }',
  'webpack.config.mjs': `import { createConfig } from 'webpack-prefab';
    export default createConfig({ define: { values: { CUPS: 7 } } });`,
  '.storybook/main.js': `export default {
    framework: '@storybook/react-webpack5',
    stories: ['../src/*.stories.@(js|tsx)'],
    addons: ['@storybook/addon-docs', 'webpack-prefab/storybook'],
    core: { disableTelemetry: true },
  };`,
  '.storybook/preview.ts': "import '../src/page.scss'; const preview: object = {}; export default preview;",
  'src/index.js': '',
  'src/page.scss': '$ink: blue; body { color: $ink }',
  'src/cup.module.css': '.cup { color: red }',
  'src/teas.csv': 'name,price\nsencha,2\n',
  'src/Cup.tsx': `import styles from './cup.module.css'; import teas from './teas.csv';
    export const Cup = ({ from }: { from: string }) => <b className={styles.cup}>{from} {teas[0].name} {import.meta.env.CUPS}</b>;`,
  'src/js.stories.js': `import { Cup } from './Cup';
    export default { title: 'js' }; export const Full = { render: () => <Cup from="js" /> };`,
  'src/tsx.stories.tsx': `import { Cup } from './Cup';
    export default { title: 'tsx', component: Cup }; export const Full: object = { args: { from: 'tsx' } };`,
};
const PACKAGES = 'storybook @storybook/react-webpack5 @storybook/addon-docs react react-dom typescript@6.0 webpack';

const folder = mkdtempSync(join(tmpdir(), 'prefab-storybook-'));
const PATH = dirname(process.env.NEWER_NODE ?? process.execPath) + delimiter + process.env.PATH;
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env: { ...outsideNpm, PATH }, encoding: 'utf8' });

for (const [name, text] of Object.entries(FILES)) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), text);
}
const packed = run(
  join(import.meta.dirname, '..'),
  'npm',
  'pack',
  '--silent',
  '--ignore-scripts',
  '--pack-destination',
  folder,
);
run(folder, 'npm', 'install', '--no-audit', `./${packed.trim().split('\n').at(-1)}`, ...PACKAGES.split(' '));
run(folder, 'npx', 'storybook', 'build', '--quiet');

const browser = await launchChromium();
try {
  const page = await browser.newPage();
  await page.route('**', (route) =>
    route.fulfill({ path: join(folder, 'storybook-static', new URL(route.request().url()).pathname) }),
  );
  for (const story of ['js', 'tsx']) {
    await page.goto(`http://localhost/iframe.html?id=${story}--full`);
    const seen = await page
      .locator('#storybook-root b')
      .evaluate((b) => [
        b.textContent,
        ...[b, b.ownerDocument.body].map((each) => globalThis.getComputedStyle(each).color),
      ]);
    assert.deepEqual(seen, [`${story} sencha 7`, 'rgb(255, 0, 0)', 'rgb(0, 0, 255)']);
  }
} finally {
  await browser.close();
}
console.log(`Both stories work in Storybook ${run(folder, 'npx', 'storybook', '--version').trim()}.`);
rmSync(folder, { recursive: true });
