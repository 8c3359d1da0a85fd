const { browserTest, build, freePort, listen, png, project, svg } = require('../../support');

const preset = (more = '{}') => `createConfig(require('webpack-prefab/presets').createReactApp(), ${more})`;
const react = { dependencies: { react: '*', 'react-dom': '*' } };
const macro = {
  'src/shout.macro.js': `module.exports = require('babel-plugin-macros').createMacro(({ references, babel }) => {
    for (const { parentPath } of references.default) parentPath.replaceWith(babel.types.stringLiteral(parentPath.node.quasi.quasis[0].value.raw.toUpperCase()));
  });`,
};

test('only the types that react-scripts inlines are inlined, unless the import asks', async () => {
  const site = await build(
    {
      'package.json': react,
      ...Object.fromEntries(['png', 'webp', 'woff2', 'ico'].map((end) => [`src/a.${end}`, png(3)])),
      'src/b.webp': png(4),
      'src/a.svg': svg(3),
      'src/a.css': 'a { mask: url(a.svg), url(a.woff2), url(a.png) }',
      'src/index.js': `import './a.css'; console.log(require('./a.webp'), require('./a.ico'), require('./b.webp?inline'));`,
    },
    preset(),
  );
  expect(
    require('node:fs')
      .readdirSync(site.path('build/static/media'))
      .map((name) => name.replace(/\.\w{8}\./, '.'))
      .sort(),
  ).toEqual(['a.ico', 'a.svg', 'a.webp', 'a.woff2']);
});

browserTest('the conventions of react-scripts hold', async () => {
  const site = await build(
    {
      ...macro,
      'package.json': { ...react, homepage: 'https://example.com/shop' },
      '.env.production': 'REACT_APP_NAME=loses',
      '.env.local': `REACT_APP_NAME=Tea & <"Cake">`,
      '.babelrc': { presets: ['not-installed'] },
      'jsconfig.json': { compilerOptions: { baseUrl: 'src' } },
      'public/index.html': `<!doctype html><title>%REACT_APP_NAME%</title><script src="config.js"></script>
        <script>window.named = "%REACT_APP_NAME% %REACT_APP_UNSET% %NODE_ENV%"</script><img src="%PUBLIC_URL%/a.png">`,
      'public/config.js': '',
      'public/a.png': png(3),
      'src/react/index.js': 'export const version = "not the package";',
      'src/parts/flow.js': 'export const typed = (n: number): string => String(n);',
      'src/a.svg': svg(3),
      'src/rows.csv': 'a\n1',
      'src/a.unknown': '',
      'src/index.js': `import { version } from 'react'; import { typed } from 'parts/flow'; import shout from './shout.macro';
        import { ReactComponent } from './a.svg'; import rows from './rows.csv'; import other from './a.unknown'; import parsed from './rows.csv?typed';
        window.result = [/^\\d/.test(version), typed(1), shout\`tea\`, typeof ReactComponent, require('./a.svg').default, rows, other, document.title, window.named, process.env.PUBLIC_URL, parsed];`,
    },
    preset(),
  );
  const url = (end) => expect.stringMatching(new RegExp(`^/shop/static/media/\\w+\\.\\w{8}\\.${end}$`));
  const page = await site.open('', { base: '/shop/', out: 'build' });
  expect(await page.result()).toEqual([
    true,
    '1',
    'TEA',
    'function',
    url('svg'),
    url('csv'),
    url('unknown'),
    'Tea & <"Cake">',
    'Tea & <"Cake"> %REACT_APP_UNSET% production',
    '/shop',
    [{ a: 1 }],
  ]);
  expect(site.text('build/index.html')).toContain('src="config.js"');
  const { files, entrypoints } = JSON.parse(site.text('build/asset-manifest.json'));
  expect([files['static/media/a.svg'], files['index.html'], entrypoints.map((file) => `/shop/${file}`)]).toEqual([
    url('svg'),
    '/shop/index.html',
    [files['main.js']],
  ]);
});

test('a service worker gets the list of files to precache, and a later layer moves PUBLIC_URL', async () => {
  const site = await build(
    {
      'src/index.js': "import('./lazy');",
      'src/lazy.js': 'console.log(1);',
      'src/service-worker.js': 'console.log(JSON.stringify([process.env.PUBLIC_URL, self.__WB_MANIFEST]));',
    },
    preset("{ publicPath: '/other/' }"),
  );
  const [base, list] = JSON.parse(
    await site.node(['-e', "globalThis.self = globalThis; require('./build/service-worker.js')"]),
  );
  expect([base, list]).toEqual([
    '/other',
    site
      .list(/^index|^static.*js$/, 'build')
      .map((file) => ({ url: `/other/${file}`, revision: file === 'index.html' ? expect.any(String) : null })),
  ]);
  expect(site.text('build/index.html')).not.toContain('service-worker');
});

test('the dev server follows PORT, proxy and setupProxy.js', async () => {
  const proxy = await listen((request, response) => response.end(`back end: ${request.method} ${request.url}`));
  const port = await freePort();
  const site = project(
    {
      'package.json': { proxy, homepage: '/shop' },
      '.env': `PORT=${port}`,
      'public/a.txt': 'public',
      'src/index.js': '',
      'src/setupProxy.js':
        "module.exports = (app) => app.get('/own/*', (request, response) => response.json([request.params[0], request.query]));",
    },
    preset(),
  );
  await site.ready(site.webpack(['serve'], {}, site.startWarm), port);
  const get = async (path, options) => (await fetch(`http://localhost:${port}${path}`, options)).text();
  const html = { headers: { accept: 'text/html' } };
  expect([
    await get('/api'),
    await get('/api', { method: 'POST', ...html }),
    await get('/own/x/y?a[b]=1'),
    await get('/shop/a.txt'),
  ]).toEqual(['back end: GET /api', 'back end: POST /api', '["x/y",{"a":{"b":"1"}}]', 'public']);
  expect(await get('/shop/route', html)).toContain('/shop/static/js/main.js');
  expect((await fetch(`http://localhost:${port}/`, html)).url).toMatch(/\/shop\/$/);
});

test.each([
  ['https://cdn.example/shop', 'https://cdn.example/shop/', '/shop/'],
  ['.', './', '/'],
])('of PUBLIC_URL=%s, development takes only the path', async (url, ...expected) => {
  const site = project({ '.env': `PUBLIC_URL=${url}`, 'src/index.js': '' }, preset());
  for (const [index, mode] of ['production', 'development'].entries()) {
    await site.build(['--mode', mode]);
    expect(/src="(.*?)static/.exec(site.text('build/index.html'))[1] || './').toBe(expected[index]);
  }
});

describe('without the preset', () => {
  test('%PUBLIC_URL% and ReactComponent work, and a variable that is not public is named', async () => {
    const site = await build(
      {
        'package.json': react,
        'public/index.html': '<!doctype html>\n<a href="%PUBLIC_URL%/caf%C3%A9">%REACT_APP_NAME%</a>',
        'src/a.svg': svg(3, '<circle r="7"/>'),
        'src/index.js':
          "export { ReactComponent as A } from './a.svg';\nimport { ReactComponent } from './a.svg'; console.log(ReactComponent);",
      },
      { publicPath: '/shop/' },
    );
    expect(site.text('dist/index.html')).toContain('href="/shop/caf%C3%A9"');
    expect(site.output).toMatch(/index\.html:2: %REACT_APP_NAME%.*createReactApp\(\)/);
    expect(site.js).toContain('"circle"');
  });

  test('a macro fails with the cure, which works', async () => {
    const site = project({ ...macro, 'src/index.js': "\nimport shout from './shout.macro'; console.log(shout`tea`);" });
    expect(await site.fail()).toMatch(/src\/index\.js:2.*is a Babel macro.*plugins: \['macros'\]/);
    site.configure({ scripts: { babel: { plugins: ['macros'] } } });
    await site.build();
    expect(site.js).toContain('"TEA"');
  });
});

browserTest('class fields run an inherited setter, and SASS_PATH is a load path', async () => {
  const site = await build(
    {
      '.env': 'SASS_PATH=styles',
      'styles/_ink.scss': '$ink: red;',
      'src/look.scss': "@use 'ink'; body { color: ink.$ink }",
      'src/index.js': `import './look.scss';
        class Pot { set size(value) { window.result = value; } }
        new (class extends Pot { size = 3; })();`,
    },
    preset(),
  );
  const page = await site.open('', { out: 'build' });
  expect([await page.result(), await page.css('body', 'color')]).toEqual([3, 'rgb(255, 0, 0)']);
});
