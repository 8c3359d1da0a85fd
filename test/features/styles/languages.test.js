const { BLUE, browserTest, build, png, show } = require('../../support');

const page = (imports, html = '<p class="a">x</p><p class="b">x</p>') =>
  `${imports.map((file) => `import '${file}';`).join(' ')} ${show(html)}`;

describe('languages', () => {
  test('Sass finds packages, aliases, tsconfig paths and load paths, after additionalData', async () => {
    const site = await build(
      {
        'node_modules/kit/package.json': { name: 'kit', exports: { './*': './*', '.': { sass: './_c.scss' } } },
        ...Object.fromEntries([...'abc'].map((name) => [`node_modules/kit/_${name}.scss`, `.${name} { top: 0 }`])),
        'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
        'src/deep/_d.scss': '.d { top: 0 }',
        'theme/_e.scss': '.e { top: 0 }',
        'lib/_f.scss': '.f { top: 0 }',
        'src/main.scss':
          "@use 'kit/_a.scss'; @use '~kit/_b.scss'; @use 'pkg:kit'; @use '@/deep/d'; @use 'aliased/e'; @use 'f'; .g { top: $top }",
        'src/old.sass': '.h\n  top: $top',
        'src/index.js': "import './main.scss'; import './old.sass';",
      },
      "merge(createConfig({ css: { sass: { additionalData: '$top: 0; // shared', loadPaths: ['lib'] } } }), { resolve: { alias: { aliased: __dirname + '/theme' } } })",
    );
    expect(site.css).toBe([...'abcdefgh'].map((name) => `.${name}{top:0}`).join(''));
  });

  test("a dependency's deprecations are silenced, and the user's own shown", async () => {
    const site = await build(
      {
        'node_modules/kit/_old.scss': '.a { color: darken(red, 5%) }',
        'lib/_mine.scss': '\n.b { color: lighten(red, 5%) }',
        'src/a.scss': "@use 'kit/old'; @use 'mine';",
        'src/index.js': "import './a.scss';",
      },
      { css: { sass: { loadPaths: ['lib'] } } },
    );
    expect(site.output).toMatch(/lib\/_mine\.scss:2:\d+: lighten\(\) is deprecated/);
    expect(site.output).not.toContain('darken');
  });

  browserTest('non-ASCII Sass leaves no BOM, and shows right on a page in another encoding', async () => {
    const site = await build({
      'src/a.css': '.b { top: 0 }',
      'src/b.scss': '.a::after { content: "é→" }',
      'src/index.js': page(['./a.css', './b.scss']),
    });
    expect(site.css).not.toContain('\uFEFF');
    site.write({
      'dist/old.html': `<meta charset="latin1"><link rel="stylesheet" href="${site.list(/css$/)}"><p class="a">`,
    });
    expect(
      await (
        await site.open('old.html')
      ).evaluate(() => getComputedStyle(document.querySelector('p'), '::after').content),
    ).toBe('"é→"');
  });

  browserTest('Less takes its options, and its url()s follow the same rules', async () => {
    const site = await build(
      {
        'src/a.less': "@ink: red; @import 'parts/b'; .a { color: @ink; }",
        'src/parts/b.less': '.a { background: url(./own.png); }\n.b { background: url(./entry.png); }',
        'src/parts/own.png': png(41),
        'src/entry.png': png(42),
        'src/index.js': page(['./a.less']),
      },
      { css: { less: { modifyVars: { ink: 'blue' } } } },
    );
    const tab = await site.open();
    expect([await tab.css('.a', 'color'), await tab.backgroundWidth('.a'), await tab.backgroundWidth('.b')]).toEqual([
      BLUE,
      41,
      42,
    ]);
  });

  test('Stylus, as a user fragment, behaves like a built-in language', async () => {
    const site = await build(
      {
        'src/a.styl': '.a\n  user-select none',
        'src/b.styl': '.b\n  top 0',
        'package.json': { sideEffects: false },
        'src/index.js': "import './a.styl'; import b from './b.styl?inline'; globalThis.result = b;",
      },
      "createConfig({ fragments: { stylus: ({ styleLoaders }) => ({ module: { rules: [{ test: /\\.styl$/, use: styleLoaders({ loaders: ['stylus-loader'] }) }] } }) } })",
    );
    expect([site.css, await site.evaluate()]).toEqual(['.a{-webkit-user-select:none;user-select:none}', '.b{top:0}']);
  });

  test('a PostCSS config gets the mode, and sees imported files and Sass output', async () => {
    const { css } = await build({
      'postcss.config.js':
        "module.exports = ({ mode }) => ({ plugins: [require('postcss-pxtorem')({ propList: ['*'], rootValue: mode === 'production' ? 16 : 1 }), require('postcss-preset-env')({ features: { 'custom-selectors': true } })] });",
      'src/a.css': "@import './b.css'; @custom-selector :--c .c; :--c { top: 48px }",
      'src/b.css': '.b { top: 16px }',
      'src/c.scss': '.d { top: 2 * 16px }',
      'src/index.js': "import './a.css'; import './c.scss';",
    });
    expect(css).toBe('.b{top:1rem}.c{top:3rem}.d{top:2rem}');
  });

  test('the postcss option gives plugins and a parser such as SugarSS', async () => {
    const { css } = await build(
      { 'src/a.sss': '.a\n  font-size: 32px', 'src/index.js': "import './a.sss';" },
      { css: { postcss: { parser: 'sugarss', plugins: ['postcss-pxtorem'] } } },
    );
    expect(css).toBe('.a{font-size:2rem}');
  });
});

test('Sass deprecations are counted by kind, across stylesheets', async () => {
  const sheet = "@import 'part';\n@import 'part';\n.a { top: (4px/2) }";
  const files = {
    'src/_part.scss': '',
    'src/a.scss': sheet,
    'src/b.scss': sheet,
    'src/index.js': "import './a.scss'; import './b.scss';",
  };
  const { output } = await build(files);
  expect(output.match(/"[\w-]+" deprecation \d+ times/g).sort()).toEqual([
    '"import" deprecation 4 times',
    '"slash-div" deprecation 2 times',
  ]);
  expect(output).toMatch(/src\/[ab]\.scss:1:9: [^]*add 'import' to "css.sass.silenceDeprecations"/);
  expect((await build(files, { css: { sass: { silenceDeprecations: ['import', 'slash-div'] } } })).output).not.toMatch(
    /warning/i,
  );
});

describe('a PostCSS config', () => {
  const colour = (name) =>
    `module.exports = { plugins: [(root) => root.walkDecls((node) => { node.value = '${name}'; })] };`;
  const app = {
    'app/package.json': {},
    'app/node_modules/kit/k.css': '.k { color: red }',
    'app/node_modules/kit/postcss.config.js': 'throw new Error()',
    'app/src/a.css': '.a { color: red }',
    'app/src/old/b.css': '.b { color: red }',
    'app/src/index.js': "import 'kit/k.css'; import './a.css'; import './old/b.css';",
  };

  test.each([
    [{ 'package.json': { workspaces: ['app'] }, 'postcss.config.js': colour('tan') }, 'tan tan tan'],
    [{ 'postcss.config.js': colour('tan') }, 'red red red'],
    [{ 'app/.config/postcssrc.cjs': colour('tan'), 'app/src/old/.postcssrc.js': colour('plum') }, 'tan tan plum'],
    [{ 'app/src/old/postcss.config.js': colour('plum') }, 'red red plum'],
  ])('governs the files below it, up to the workspace: %#', async (files, expected) => {
    const site = await build({ ...app, ...files }, { root: 'app' });
    expect(
      site
        .read(/css$/, 'app/dist')
        .match(/(?<=color:)\w+/g)
        .join(' '),
    ).toBe(expected);
  });
});
