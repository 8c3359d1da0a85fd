const { chmodSync, lstatSync, symlinkSync } = require('node:fs');
const { join } = require('node:path');
const { project } = require('../support');

const old = (files) => project(files, null);
const init = (site, args = []) => site.prefab(['init', '--no-install', ...args]);
const scriptsOf = (site) => JSON.parse(site.text('package.json')).scripts;

test('each variant is built both ways, in a copy, without what is chained to it', async () => {
  const site = old({
    'package.json': {
      scripts: {
        prebuild: 'node mark.js',
        build: 'webpack && node mark.js',
        'build:eu': 'SHOP_REGION=eu webpack --env small',
      },
    },
    'mark.js': "require('fs').writeFileSync(process.env.MARK, '');",
    'webpack.config.mjs': `import { rmSync } from 'node:fs';
      const { default: webpack } = await import('webpack');
      rmSync('public/old', { recursive: true, force: true });
      export default ({ small = false }) => ({
        mode: 'production',
        entry: './src/a.js',
        output: { filename: small ? 'tea.min.js' : 'tea.js' },
        optimization: { minimize: small },
        plugins: [new webpack.DefinePlugin({ REGION: JSON.stringify(process.env.SHOP_REGION ?? 'us') })],
      });`,
    'public/old/kept.txt': '',
    'src/a.js': 'console.log(REGION);',
  });
  const output = await site.prefab(['init', '--no-install'], { env: { MARK: site.path('marked') } });
  expect(output).toMatch(/Building "build:eu" the old way[^]*\n {2}build: the same\n {2}build:eu: the same\n/);
  expect(['marked', 'dist', 'public/old/kept.txt'].map(site.exists)).toEqual([false, false, true]);
});

test('a script whose new build does less stays on its old config, and is named', async () => {
  const site = old({
    'package.json': { scripts: { build: 'webpack --mode production', notes: 'webpack -c webpack.notes.js' } },
    'webpack.config.js': "module.exports = { entry: './src/a.js' };",
    // No other config can have this plugin write its file.
    'webpack.notes.js': `const emit = (compiler) => compiler.hooks.thisCompilation.tap('Notes', (compilation) => {
        if (!compiler.options.plugins.some((plugin) => plugin.prefabSummary)) compilation.emitAsset('notes.txt', new compiler.webpack.sources.RawSource('a'));
      });
      module.exports = { mode: 'production', entry: './src/a.js', plugins: [emit] };`,
    'src/a.js': 'console.log(1);',
  });
  const output = await init(site);
  expect(output).toMatch(/build: the same\n.*notes: stays on its old config, since .*notes\.txt/);
  expect(scriptsOf(site).notes).toMatch(/webpack\.notes/);
  expect(site.text(scriptsOf(site).notes.split(' ').at(-1))).not.toContain('webpack-prefab');
});

const extracting = (entry, more = '') => `const Extract = require('mini-css-extract-plugin');
  module.exports = { mode: 'production', entry: ${JSON.stringify(entry)}, output: { path: __dirname + '/web' },
    module: { rules: [{ test: /\\.css$/, use: [Extract.loader, 'css-loader'] }] }, plugins: [new Extract(), ${more}] };`;

test('an entry of only stylesheets keeps its empty script, which a template may load', async () => {
  const site = old({
    'package.json': { scripts: { build: 'webpack' } },
    'webpack.config.js': extracting({ app: './src/a.js', print: { import: ['./src/print.css'] } }),
    'src/a.js': 'console.log(1);',
    'src/print.css': 'p { top: 0 }',
  });
  expect(await init(site)).toContain('  build: the same\n');
  expect(site.text('webpack.config.js')).toContain('entryScripts: true');
});

test('a change in what a script asks of WordPress is named, and a new version is not', async () => {
  const site = old({
    'package.json': { scripts: { build: 'webpack' } },
    'webpack.config.js': `const emit = (compiler) => compiler.hooks.thisCompilation.tap('Asset', (compilation) => {
        const [react, version] = compiler.options.plugins.some((plugin) => plugin.prefabSummary) ? ['react-jsx-runtime', 'b'] : ['react', 'a'];
        const text = \`<?php return array('dependencies' => array('\${react}', 'wp-i18n'), 'version' => '\${version}');\`;
        compilation.emitAsset('main.asset.php', new compiler.webpack.sources.RawSource(text));
      });
      module.exports = { mode: 'production', entry: './src/a.js', plugins: [emit] };`,
    'src/a.js': 'console.log(1);',
  });
  expect(await init(site)).toContain(
    'build: the same, but a script now asks WordPress for react-jsx-runtime; a script no longer asks WordPress for react\n',
  );
});

test('an old build that takes in its own output is judged by its second run', async () => {
  const site = old({
    'package.json': { scripts: { build: 'webpack' } },
    // As after a Mix file has moved, only the old build goes by way of the output folder.
    'webpack.config.js': extracting(
      { a: './src/a.js', b: './src/b.js' },
      `(compiler) => void (compiler.options.resolve.alias = { sheet: __dirname + (compiler.options.plugins.some((plugin) => plugin.prefabSummary) ? '/src/a.css' : '/web/a.css') })`,
    ),
    'src/a.js': "import './a.css';",
    'src/a.css': '.tea { top: 0 }',
    'src/b.js': "import 'sheet';",
    'web/a.css': '.stale { top: 0 }',
  });
  expect(await init(site)).toMatch(/build: the same/);
});

test("a right-to-left stylesheet is compared like any other, outside WordPress's tool", async () => {
  const site = old({
    'package.json': { scripts: { build: 'webpack' } },
    'webpack.config.js': extracting(
      { 'a-rtl': './src/a.js' },
      `(compiler) => require('fs').writeFileSync('src/a.css', compiler.options.plugins.some((plugin) => plugin.prefabSummary) ? '.b { top: 0 }' : '.tea { top: 0 }')`,
    ),
    'src/a.js': "import './a.css';",
  });
  await expect(init(site)).rejects.toThrow(/status 1:[^]*its stylesheets lack \.tea/);
});

describe('where only the last install fails', () => {
  function withPnpm(script, fails) {
    const site = old({
      'package.json': { scripts: { build: 'webpack --mode production' } },
      'webpack.config.js': "module.exports = { entry: './src/a.js' };",
      'src/a.js': 'console.log(1);',
      'pnpm-lock.yaml': '',
      'bin/pnpm': `#!/bin/sh\n${script}\necho "no download" >&2; exit 1`,
    });
    chmodSync(site.path('bin/pnpm'), 0o755);
    return site.prefab(['init'], { fails, env: { PATH: `${site.path('bin')}:${process.env.PATH}` } });
  }

  test("in a package's script, it does without the scripts and says so", async () => {
    expect(await withPnpm('case "$*" in *--ignore-scripts) exit 0;; esac', false)).toMatch(
      /no download[^]*Install scripts were left out[^]*build: the same[^]*The project builds/,
    );
  });

  test('in any other way, it gives the verdicts, and says how to go on and how to go back', async () => {
    const output = await withPnpm(
      'case "$(pwd -P)" in "$(cd "$(dirname "$0")/.." && pwd -P)") ;; *) exit 0;; esac',
      true,
    );
    expect(output).toMatch(/build: the same/);
    expect(output).toMatch(/The install failed\. To go on, .* pnpm install\.\nTo go back.*webpack\.config\.old\.js/);
  });
});

test('where the old build cannot run, nothing is compared, and a file that package.json names is missed', async () => {
  const site = old({
    'package.json': { main: 'dist/tea.js', scripts: { build: 'webpack --mode production' } },
    'webpack.config.js': String.raw`module.exports = { module: { rules: [{ test: /\.png$/, loader: 'file-loader' }] } };`,
    'src/index.js': "import logo from './a.png'; console.log(logo);",
    'src/a.png': '',
  });
  expect(await init(site)).toMatch(/Nothing was compared, since the old build cannot run[^]*names dist\/tea\.js/);
});

test('an old build that stops without naming an error is explained by its last words, not by a warning before them', async () => {
  const site = old({
    'package.json': { scripts: { build: 'webpack' } },
    'webpack.config.js': `const check = (compiler) => {
        if (compiler.options.plugins.some((plugin) => plugin.prefabSummary)) return;
        console.log('Your data is old.\\nPlease update it.\\nHere is why.\\nInstall tea-loader to go on.');
        process.exit(1);
      };
      module.exports = { plugins: [check] };`,
    'src/index.js': '',
  });
  expect(await init(site)).toMatch(/the old build cannot run: .*Install tea-loader to go on/);
});

test('a config that is a symbolic link is replaced, and its target stays as it was', async () => {
  const site = old({ 'shared/config.js': 'module.exports = {};', 'src/index.js': '' });
  symlinkSync(site.path('shared/config.js'), site.path('webpack.config.js'));
  await init(site, ['--no-compare']);
  expect([site.text('shared/config.js'), lstatSync(site.path('webpack.config.js')).isFile()]).toEqual([
    'module.exports = {};',
    true,
  ]);
});

test('a run that was stopped before package.json is finished by the next', async () => {
  const site = old({
    'package.json': { scripts: { build: 'webpack --mode production' } },
    'webpack.config.js': "module.exports = { entry: './src/a.js' };",
    'src/a.js': '',
  });
  await init(site, ['--no-compare']);
  const finished = site.contents('.');
  site.write({ 'package.json': site.text('package.old.json') });
  await init(site, ['--no-compare']);
  expect(site.contents('.')).toEqual(finished);
});

test("html-bundler-webpack-plugin's plain pages become pages of the preset, with their scripts as entries", async () => {
  const page = (script) =>
    `<!doctype html><link rel="stylesheet" href="../look.scss"><script src="${script}"></script>`;
  const site = old({
    'package.json': {
      scripts: { build: 'webpack --mode production' },
      devDependencies: { 'html-bundler-webpack-plugin': '^4' },
    },
    'webpack.config.js': `const Bundler = require('html-bundler-webpack-plugin');
      module.exports = { plugins: [new Bundler({ entry: { index: 'src/home/page.html', 'shop/tea': 'src/tea/page.html' } })] };`,
    'src/home/page.html': page('./main.js'),
    'src/home/main.js': "console.log('at home');",
    'src/tea/page.html': page('main.ts'),
    'src/tea/main.ts': "console.log('some tea' as string);",
    'src/look.scss': '$gap: 3px; a { top: $gap }',
  });
  await init(site);
  expect(site.text('webpack.config.js')).not.toContain('Bundler');
  await site.build();
  const linked = (name) =>
    [...site.text(`dist/${name}`).matchAll(/(?:src|href)="?([^"\s>]+)/g)]
      .map(([, url]) => site.text(join('dist', name, '..', url)))
      .join();
  expect(
    ['index.html', 'shop/tea.html'].map((name) =>
      linked(name)
        .match(/at home|some tea|top:3px/g)
        .sort(),
    ),
  ).toEqual([
    ['at home', 'top:3px'],
    ['some tea', 'top:3px'],
  ]);
});

test('without a script the default command is compared, a lost selector is named, and a refusal fails', async () => {
  const site = old({
    'package.json': {},
    'webpack.config.js': `const emit = (compiler) => compiler.hooks.thisCompilation.tap('Look', (compilation) => {
        const more = compiler.options.plugins.some((plugin) => plugin.prefabSummary) ? '' : ', .Flex > a:before';
        compilation.emitAsset('look.css', new compiler.webpack.sources.RawSource(\`p\${more} { top: 0 }\`));
      });
      module.exports = { entry: './src/a.js', plugins: [emit] };`,
    'src/a.js': 'console.log(1);',
  });
  expect(await site.prefab(['init', '--no-install'], { fails: true })).toMatch(
    /its stylesheets lack \.Flex>a:before[^]*Nothing was changed/,
  );
  expect(site.text('package.json')).toBe('{}');
});

test('a selector is not lost because the new scripts happen to hold its name, or prefixed ones stand in another order', async () => {
  const site = old({
    'package.json': {},
    'webpack.config.js': `const emit = (compiler) => compiler.hooks.thisCompilation.tap('Look', (compilation) => {
        const { RawSource } = compiler.webpack.sources;
        const prefixed = ['a::-webkit-input-placeholder { top: 0 }', 'a::-moz-placeholder { top: 0 }', 'b { left: 0 }'];
        const isNew = compiler.options.plugins.some((plugin) => plugin.prefabSummary);
        compilation.emitAsset('look.css', new RawSource('.con' + 'tents { top: 0 }' + (isNew ? [prefixed[0], prefixed[2], prefixed[1]] : prefixed).join('')));
        compilation.emitAsset('look.js', new RawSource(isNew ? 'alert("con' + 'tents")' : 'alert()'));
      });
      module.exports = { entry: './src/a.js', plugins: [emit] };`,
    'src/a.js': 'console.log(1);',
  });
  expect(await site.prefab(['init', '--no-install'])).toContain('build: the same\n');
});

test('an install that fails stops it before anything is written', async () => {
  const json = { scripts: { build: 'webpack' }, devDependencies: { gone: 'file:./gone.tgz' } };
  const site = old({ 'package.json': json, 'webpack.config.js': 'module.exports = {};', 'src/index.js': '' });
  expect(await site.prefab(['init'], { fails: true })).toContain(
    'Installing the old packages failed, so nothing was changed',
  );
  expect(site.list(/./, '.')).toEqual(['package.json', 'src/index.js', 'webpack.config.js']);
});

test('another spelling of a stylesheet is the same, but another value and a much larger file are named', async () => {
  const verdict = (before, after) =>
    init(
      old({
        'package.json': {},
        'webpack.config.js': `const emit = (compiler) => compiler.hooks.thisCompilation.tap('Look', (compilation) => {
            const isNew = compiler.options.plugins.some((plugin) => plugin.prefabSummary);
            const source = new compiler.webpack.sources.RawSource(isNew ? ${JSON.stringify(after)} : ${JSON.stringify(before)});
            compilation.emitAsset('look.css', source, { minimized: true });
          });
          module.exports = { entry: './src/a.js', plugins: [emit] };`,
        'src/a.js': 'console.log(1);',
      }),
    ).then((output) => /\n {2}build: (.*)/.exec(output)[1]);
  const plain =
    'a{top:1px;border:0 solid var(--ink);transition-property:filter}b{left:calc(2px*(1 - var(--n)))}:is(ul,ol) p{top:0}dl q,nav q{top:0}';
  const spelled = `a { top: 9px; border: 0px solid var(--ink); transition-property: -webkit-filter, filter; width: 1px\\9 }
    b { left: calc(2px * calc(1 - var(--n))) } a { top: 1px } ul, ol { p { top: 0 } } dl, nav { q { top: 0 } }`;
  expect(await verdict(`${plain}i{--n:rgb(1,2,3)/2}`, `${spelled} i { --n: rgb( 1, 2, 3 ) / 2 }`)).toBe('the same');
  expect(await verdict('a{--size:1 2px}', 'a{--size:12px}')).toBe('the same, but the declarations differ for a');
  expect(
    await verdict(`${plain}/*${' '.repeat(900)}*/`, `${plain.replace('1px', '2px')}/*${' '.repeat(50_000)}*/`),
  ).toBe('the same, but its stylesheets grow from 1 to 50 kB; the declarations differ for a');
});
