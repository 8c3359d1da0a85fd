const { browserTest, build, project } = require('../../support');

const STAMP =
  "() => ({ visitor: { StringLiteral({ node }) { if (node.value === 'plain') node.value = 'stamped'; } } })";
const stamping = `module.exports = { plugins: [${STAMP}] };`;
const word = "globalThis.result = 'plain';";

test.each([
  ["at the workspace's root", { 'package.json': { workspaces: ['app'] }, 'babel.config.js': stamping }],
  ['at the root of a pnpm workspace', { 'pnpm-workspace.yaml': '', 'babel.config.cjs': stamping, 'app/.babelrc': {} }],
  ['under src/', { 'app/src/.babelrc.js': stamping }],
  [
    'in package.json',
    { 'app/package.json': { babel: { plugins: ['./stamp.js'] } }, 'app/stamp.js': `module.exports = ${STAMP};` },
  ],
])('a config %s is used', async (_, files) => {
  const site = await build({ 'app/package.json': {}, 'app/src/index.js': word, ...files }, { root: 'app' });
  expect(site.read(/main.*js$/, 'app/dist')).toContain('stamped');
});

test('a config in a folder governs only that folder, and one above a lone package none', async () => {
  const files = {
    'babel.config.js': 'throw new Error()',
    'app/package.json': {},
    'app/src/old/.babelrc.js': stamping,
    'app/src/old/a.js': "self.a = 'plain';",
  };
  const site = await build({ ...files, 'app/src/index.js': "import './old/a'; self.b = 'plain';" }, { root: 'app' });
  expect(site.read(/main.*js$/, 'app/dist')).toMatch(/b="plain".*a="stamped"/);
});

test('babel.config.ts is used, and BABEL_ENV picks its section, through the cache too', async () => {
  const config = `export default { env: { coverage: { plugins: [${STAMP}] as unknown[] } } };`;
  const site = project({ 'babel.config.ts': config, 'src/index.js': word }, { cache: true }).spawning();
  for (const [BABEL_ENV, expected] of [
    [undefined, 'plain'],
    ['coverage', 'stamped'],
  ]) {
    await site.build([], { NODE_OPTIONS: '--require tsx/cjs', BABEL_ENV });
    expect(await site.evaluate()).toBe(expected);
  }
});

test('parameter properties, enums and decorators survive a config of only preset-env', async () => {
  const site = await build({
    '.browserslistrc': 'ie 11',
    'babel.config.json': { presets: ['@babel/preset-env'] },
    'tsconfig.json': { compilerOptions: { experimentalDecorators: true, jsx: 'react', jsxFactory: 'h' } },
    'src/h.ts': 'export const h = (tag: string) => tag;',
    'src/index.tsx': `import { h } from './h'; enum Size { Big = 3 } const mark = (type: any) => { type.marked = true; };
      @mark class Cup { declare gone: 1; constructor(public size: number) {} }
      (globalThis as any).result = [{ ...new Cup(Size.Big) }, (Cup as any).marked, <b />];`,
  });
  expect(await site.evaluate()).toEqual([{ size: 3 }, true, 'b']);
});

browserTest.each([{}, { presets: ['@babel/preset-env'] }])('Vue with lang="ts" builds beside %j', async (config) => {
  const site = await build({
    'package.json': { dependencies: { vue: '*' } },
    'babel.config.json': config,
    'src/A.vue': '<script setup lang="ts">const n: number = 3;</script><template><b>{{ n as number }}</b></template>',
    'src/index.js': "import { createApp } from 'vue'; import A from './A.vue'; createApp(A).mount('#app');",
  });
  expect(await (await site.open()).textContent('b')).toBe('3');
});

test('a preset that reads BABEL_ENV finds it, and JSX needs no import of React beside a classic one', async () => {
  const site = await build({
    'package.json': { dependencies: { react: '*' }, babel: { presets: ['./preset.js'] } },
    'preset.js':
      "module.exports = () => { if (process.env.BABEL_ENV !== 'production') throw new Error('no env'); return { presets: ['@babel/preset-react'] }; };",
    'src/index.js': 'globalThis.result = (<b />).type;',
  });
  expect(await site.evaluate()).toBe('b');
});

test.each([
  [
    { '.babelrc': { plugins: ['long-gone'] } },
    /\.babelrc: this Babel config needs "babel-plugin-long-gone".*delete this file/,
  ],
  [{ 'package.json': { babel: { presets: ['@gone/babel-preset-app'] } } }, /package\.json: .*delete its "babel" key/],
  [{ 'babel.config.js': "require('long-gone');" }, /babel\.config\.js: .*"long-gone".*npm install -D long-gone/],
  [
    { 'postcss.config.js': "module.exports = { plugins: { 'long-gone': {}, 'also-gone': {} } };" },
    /postcss\.config\.js: this PostCSS config needs "long-gone"/,
  ],
  [
    { 'postcss.config.mjs': "import gone from 'long-gone'; export default { plugins: [gone] };" },
    /postcss\.config\.mjs: .*delete this file/,
  ],
])('a leftover config gives one error: %j', async (config, message) => {
  const files = {
    'src/a.js': '',
    'src/a.css': '',
    'src/b.css': '',
    'src/index.js': "import './a.css'; import './b.css';",
  };
  const output = await project({ ...files, ...config }, { entry: ['./src/index.js', './src/a.js'] }).fail([], {
    npm_config_user_agent: 'npm',
  });
  expect(output).toMatch(message);
  expect(output.match(/ERROR/g)).toHaveLength(1);
});
