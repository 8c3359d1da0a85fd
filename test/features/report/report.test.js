const { execFileSync } = require('node:child_process');
const { browserTest, build, COMMAND, noise, png, project } = require('../../support');

const importing = (name, content, more = {}) => ({
  'src/index.js': `import * as all from './${name}'; self.all = all;`,
  [`src/${name}`]: content,
  ...more,
});

test.each([
  ['TypeScript', importing('a.ts', 'type A = 1;\n\nconst b: = 2;'), /src\/a\.ts:3:10: .*\n[^]*> 3 \| const b: = 2;/],
  ['Babel', importing('a.js', '\nconst = 2;', { '.babelrc': {} }), /src\/a\.js:2:7: .*\n[^]*> 2 \|/],
  ['CSS', importing('a.css', '.a {\n  color red;\n}'), /src\/a\.css:2:3: Unknown word[^]*> 2 \|/],
  [
    'an imported CSS file',
    importing('a.css', "@import './b.css';", { 'src/b.css': '\n.a {' }),
    /src\/b\.css:2:1: Unclosed block[^]*> 2 \|/,
  ],
  [
    'CSS under PostCSS',
    importing('a.css', '\n.a {', { '.postcssrc.json': { plugins: { 'postcss-pxtorem': {} } } }),
    /src\/a\.css:2:1: Unclosed block[^]*> 2 \|/,
  ],
  [
    'Sass',
    importing('a.scss', "@use 'p';", { 'src/_p.scss': '\n.a { top: $no }' }),
    /src\/_p\.scss:2:11: Undefined variable[^]*> 2 \|/,
  ],
  ['Less', importing('a.less', '\n.a { top: @no }'), /src\/a\.less:2:11: variable @no is undefined[^]*> 2 \|/],
  ['JSON', importing('a.json', '{\n"a": 1,\n}'), /src\/a\.json:3[^]*> 3 \|/],
  ['YAML', importing('a.yaml', 'a: 1\n b: 2'), /src\/a\.yaml:2[^]*> 2 \|/],
  [
    'Vue',
    importing('a.vue', '<template><p/></template>\n<style lang="scss">\n.a { top: $no }\n</style>', {
      'package.json': { dependencies: { vue: '*' } },
    }),
    /src\/a\.vue:3[^]*> 3 \|/,
  ],
  [
    "a template's code",
    { 'src/index.js': '', 'src/index.html': '\n<%= a b %>' },
    /src\/index\.html:2: the template's code[^]*> 2 \|/,
  ],
  [
    "a template's variable",
    { 'src/index.js': '', 'src/index.html': '\n<%= titel %>' },
    /src\/index\.html:2: titel is not defined/,
  ],
  [
    'a missing import',
    importing('a.ts', "type A = 1;\ntype B = 2;\nimport './gone';"),
    /src\/a\.ts:3:8: cannot find "\.\/gone"[^]*> 3 \|/,
  ],
  ['a part of Node', importing('a.js', "\nimport 'path';"), /src\/a\.js:2:8: "path" is part of Node/],
  ['a node: import', importing('a.js', "\nimport 'node:fs';"), /src\/a\.js:2:8: "node:fs" is part of Node/],
  [
    'a script tag for TypeScript that is no entry',
    { 'src/index.js': '', 'src/other.ts': '', 'index.html': '\n<script type="module" src="/src/other.ts"></script>' },
    /index\.html:2: a browser cannot run \/src\/other\.ts/,
  ],
  ['a missing package', importing('a.js', "import 'left-out/sub';", { 'yarn.lock': '' }), /yarn add left-out\n/],
  [
    'a missing image',
    importing('a.scss', "@use 'p';", { 'src/_p.scss': '\n.a { background: url(./gone.png) }' }),
    /src\/_p\.scss:2:\d+: cannot find "\.\/gone\.png"/,
  ],
  [
    'a wrong letter case',
    { 'src/index.js': "import './Parts/button';", 'src/parts/Button.tsx': '' },
    /letter case differs from the file's, src\/parts\/Button\.tsx/,
  ],
  ['a missing entry', {}, /The entry \.\/src was not found.*Create src\/index\.ts/],
  [
    'an unknown type',
    importing('a.glsl', 'void main() {}'),
    /src\/a\.glsl: no rule handles \.glsl files.*assets\.include/,
  ],
])('an error in %s appears once, with its place and no stack', async (_, files, message) => {
  const output = await project(files).fail();
  expect(output).toMatch(message);
  expect(output.match(/ERROR/g)).toHaveLength(1);
  expect(output).not.toMatch(/^\s+at |node_modules|Module build failed/m);
});

test('a build ends with a table, in a pipe without a progress bar or colour, and without deprecations', async () => {
  const site = project(importing('a.scss', '.a { top: 0 }', { 'src/index.html': '<p>x' }), { cache: true }).spawning();
  const output = await site.build([], { NO_COLOR: undefined, NODE_OPTIONS: '--throw-deprecation' });
  expect(output).toMatch(
    /^( {2}dist\/\S+ +[\d.]+ k?B +[\d.]+ k?B gzip\n)+Built production in [\d.]+ s\n.*successfully\n$/,
  );
});

test('on a CI server, where the bundler may colour its own lines, the table stays plain', async () => {
  const site = project({ 'src/index.js': '' }).spawning();
  const output = await site.build([], { NO_COLOR: undefined, CI: 'true', GITHUB_ACTIONS: 'true' });
  expect(output).toMatch(/^( {2}dist\/\S+ +[\d.]+ k?B +[\d.]+ k?B gzip\n)+Built production in [\d.]+ s\n/);
});

// util-linux's `script` gives the command a terminal.
(process.platform === 'linux' ? test : test.skip)(
  'a terminal gets a progress bar, and colour unless NO_COLOR is set',
  () => {
    const site = project({ 'src/index.js': '' });
    const run = (env) =>
      execFileSync('script', ['-qec', `'${process.execPath}' '${COMMAND}' -c webpack.config.cjs`, '/dev/null'], {
        cwd: site.dir,
        encoding: 'utf8',
        env: { PATH: process.env.PATH, TERM: 'xterm', ...env },
      });
    const CYAN = '\x1b[36m';
    expect(run({})).toContain(CYAN);
    const plain = run({ NO_COLOR: '1' });
    expect([plain.includes('░'), plain.includes(CYAN)]).toEqual([true, false]);
  },
);

test('budgets count what an entry loads at start, and name the excess and the largest modules', async () => {
  const heavy = `export default '${noise(20_000).toString('hex')}';`;
  const site = await build(
    { 'src/index.js': "self.a = import('./heavy');", 'src/heavy.js': heavy, 'src/a.png': png(41) },
    { budgets: { js: '5 kB', css: 10, asset: '4 kB' } },
  );
  site.write({
    'src/a.css': '.a { background: url(./a.png) }',
    'src/index.js': "import a from './heavy'; import './a.css'; self.a = a;",
  });
  const output = await site.fail();
  expect(output).toMatch(
    /entry "main" loads [\d.]+ kB of gzipped JS at start, [\d.]+ kB over the budget of 5\.0 kB.*\n.*\n +40\.0 kB {2}src\/heavy\.js/,
  );
  expect(output).toMatch(/gzipped CSS[^]*src\/a\.css[^]*assets\/a\.\w+\.png has 5\.\d kB/);
});

browserTest('the analyze preset writes a self-contained treemap, in which area follows size', async () => {
  const site = await build(importing('<big>.js', `export default '${noise(20_000).toString('hex')}';`), {}, [
    '--env',
    'preset=analyze',
  ]);
  const page = await site.open('report.html');
  const area = async (title) =>
    ((box) => box.width * box.height)(await page.locator(`.tile[title*="${title}"]`).first().boundingBox());
  expect(await area('src/<big>.js')).toBeGreaterThan(10 * (await area('js/runtime')));
  expect(await page.evaluate(() => performance.getEntriesByType('resource').length)).toBe(0);
});

test('the table lists a file once, however many queries name it', async () => {
  const css = '@font-face { src: url(./a.eot?v=2); src: url(./a.eot?#iefix&v=2) }';
  expect((await build(importing('a.css', css, { 'src/a.eot': png(60) }))).output.match(/a\.\w+\.eot/g)).toHaveLength(1);
});

test('compressed copies stay out of the size table', async () => {
  const site = project(
    { 'src/index.js': `console.log('${'tea '.repeat(500)}');` },
    "merge(createConfig(), { plugins: [new (require('compression-webpack-plugin'))()] })",
  );
  expect(await site.build()).not.toContain('.gz');
  expect(site.list(/main.*\.gz$/)).toHaveLength(1);
});
