const { build, png, project, settles, svg } = require('../../support');

const preset = (options = {}) =>
  `createConfig(require('webpack-prefab/presets').wordpress(${JSON.stringify(options)}))`;
const block = (fields) => ({ name: 'teas/pot', ...fields });

test('a block gets its scripts, styles, PHP and manifest, and a module gets its own kind of asset file', async () => {
  const site = await build(
    {
      'src/pot/block.json': block({
        title: "It's a \\ $pot ?>",
        editorScript: ['wp-editor', 'file:./edit.tsx'],
        viewScriptModule: 'file:./view.js',
        render: 'file:./render.php',
      }),
      'src/pot/edit.tsx': `import { __ } from '@wordpress/i18n'; import './style.scss'; import icon, { ReactComponent } from './a.svg';
        /* wp:polyfill */
        export const later = (window.later = () => import('./later'));
        window.all = [icon, ReactComponent, SCRIPT_DEBUG, window.a ? __('Yes', 'teas') : __('No', 'teas'), /* translators: a drink. */ __('Tea', 'teas')];
        window.view = <p>{ /* translators: a pot. */ __('Pot', 'teas') }{ window.f( // translators: a cup.
          __('Cup', 'teas')) }</p>;`,
      'src/pot/later.js': "export { default } from '@wordpress/api-fetch';",
      'src/pot/view.js': "import { store } from '@wordpress/interactivity'; store(() => import('@wordpress/a11y'));",
      'src/pot/style.scss': `p { margin-left: 1px; /*rtl:ignore*/ padding-left: 2px; background: url(./a.png), url(./a.svg) }
        @font-face { src: url(./a.woff2) }`,
      'src/pot/a.svg': svg(3),
      'src/pot/a.png': png(2),
      'src/pot/a.woff2': 'font',
      'src/pot/render.php': '',
      'src/pot/other.php': '',
    },
    `[${preset({ blocksManifest: true })}, ${preset({ modules: true })}]`,
  );
  expect(site.list(/^(?!\d+\.js)/, 'build').map((name) => name.replace(/\.\w{8}\./, '.'))).toEqual([
    ...['blocks-manifest.php', 'fonts/a.woff2', 'images/a.png'],
    ...'block.json edit.asset.php edit.js render.php style-edit-rtl.css style-edit.css view.asset.php view.js'
      .split(' ')
      .map((name) => `pot/${name}`),
  ]);
  const text = (name) => site.text(`build/${name}`);
  expect(JSON.parse(text('pot/block.json')).editorScript).toEqual(['wp-editor', 'file:./edit.js']);
  expect(text('blocks-manifest.php')).toContain(String.raw`'title' => 'It\'s a \\ $pot ?>'`);
  expect(text('pot/edit.asset.php')).toContain(
    "array('react', 'react-jsx-runtime', 'wp-api-fetch', 'wp-i18n', 'wp-polyfill')",
  );
  expect(text('pot/view.asset.php')).toMatch(
    /interactivity', array\('id' => '@wordpress\/a11y', 'import' => 'dynamic'\).*'module'/,
  );
  expect(text('pot/edit.js')).toMatch(
    /__\)\("Yes","teas"\).*__\)\("No","teas"\)[^]*translators: a drink[^"]*__\)\("Tea"/,
  );
  expect(text('pot/edit.js')).toMatch(/translators: a pot[^"]*__\)\("Pot".*translators: a cup[^"]*__\)\("Cup"/);
  expect(text('pot/style-edit-rtl.css')).toMatch(
    /margin-right:1px;padding-left:2px;background:url\(\.\.\/images.*data:image\/svg/,
  );
});

test('a block that is added under watch is built', async () => {
  const site = project({ 'src/a/block.json': block({ script: 'file:./index.js' }), 'src/a/index.js': '' }, preset());
  await site.webpack(['--watch'], {}, site.startWarm).prints(/Built/);
  site.write({ 'src/b/index.js': '', 'src/b/block.json': block({ script: 'file:./index.js' }) });
  await settles(async () => site.exists('build/b/index.asset.php'), true);
});

test('a block.json that is broken, or that names a missing script, is named', async () => {
  const site = project(
    { 'src/a/block.json': '{\n"name": "a",\n}', 'src/b/block.json': block({ script: 'file:./gone.js' }) },
    preset(),
  );
  const output = await site.fail();
  expect(output).toMatch(/src\/a\/block\.json:3.*not valid JSON/);
  expect(output).toMatch(/src\/b\/block\.json names src\/b\/gone\.js/);
});

test('the dev server writes to disk, and each block loads the runtime first', async () => {
  const site = project(
    { 'src/a/block.json': block({ editorScript: 'file:./index.js' }), 'src/a/index.js': '' },
    preset(),
  );
  await site.serve();
  await settles(
    async () => JSON.parse(site.text('build/a/block.json')).editorScript,
    ['file:../runtime.js', 'file:./index.js'],
  );
  await settles(async () => site.exists('build/runtime.js'), true);
});

test('a right-to-left stylesheet is lowered like its twin', async () => {
  const site = project(
    {
      '.browserslistrc': 'safari 15',
      'src/a/block.json': block({ script: 'file:./index.js' }),
      'src/a/index.js': "import './look.css';",
      'src/a/look.css': 'p { b { left: 0; user-select: none } }',
    },
    preset(),
  );
  await site.build();
  expect(site.text('build/a/index-rtl.css').trim()).toBe('p b{right:0;-webkit-user-select:none;user-select:none}');
});

test('a style.scss that the editor and the site both import is named after the view script, as with wp-scripts', async () => {
  const site = await build(
    {
      'src/pot/block.json': block({ editorScript: 'file:./index.js', viewScript: 'file:./view.js' }),
      'src/pot/index.js': "import './edit';",
      'src/pot/edit.js': "import './pot';",
      'src/pot/view.js': "import './pot';",
      'src/pot/pot.js': "import './style.scss';",
      'src/pot/style.scss': 'p { top: 0 }',
    },
    preset(),
  );
  expect(site.list(/\.css$/, 'build')).toEqual(['pot/style-view-rtl.css', 'pot/style-view.css']);
});
