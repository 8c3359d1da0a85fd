const { existsSync, readdirSync, readFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { browserTest, project, REPOSITORY, svg } = require('../support');

const documents = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(REPOSITORY, 'docs')).map((name) => `docs/${name}`),
];
const read = (file) => readFileSync(join(REPOSITORY, file), 'utf8');
const snippets = (language) =>
  documents.flatMap((file) =>
    [...read(file).matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'gm'))].map(([, code], index) => [
      `${file}, snippet ${index + 1}`,
      code,
    ]),
  );

/** One project that has every file that a snippet names. */
const files = {
  ...Object.fromEntries(
    ['index', 'chart', 'settings', 'server', 'background', 'popup', 'pages/shop/index'].map((name) => [
      `src/${name}.ts`,
      'export const a = 1;',
    ]),
  ),
  'src/index.ts': "import './page.scss'; import logo from './logo.svg'; console.log(logo);",
  'src/page.scss': '.a { font-size: 16px }',
  'src/logo.svg': svg(3),
  'tsconfig.json': {
    compilerOptions: { module: 'preserve', skipLibCheck: true, types: ['webpack-prefab/client'] },
    files: ['src/index.ts'],
  },
  'resources/js/app.js': '',
  'resources/sass/app.scss': 'a { top: 0 }',
  'templates/page.php': '',
  'src/vendor/big.js': "window.big = () => require('never-resolved');",
  'src/legacy.js': `import Chart from 'chart.js'; import moment from 'moment'; import '~/vendor/big.js';
    window.result = [Chart, moment.locales(), $('body').length, typeof big];`,
};

test.each(snippets('ts'))('%s builds', async (_, code) => {
  const site = project({ ...files, 'webpack.config.ts': code }, null);
  expect(await site.build(['--no-cache'])).toMatch(/compiled successfully/);
});

test('every snippet type-checks', async () => {
  const compilerOptions = { strict: true, noEmit: true, skipLibCheck: true, module: 'preserve', types: ['node'] };
  const sources = Object.fromEntries(snippets('ts').map(([, code], index) => [`${index}.ts`, code]));
  expect(
    await project({ ...sources, 'tsconfig.json': { compilerOptions } }, null).node([
      require.resolve('typescript/bin/tsc'),
    ]),
  ).toBe('');
});

test.each(snippets('html'))('%s is a working template', async (_, code) => {
  const site = project({ ...files, 'src/index.html': code }, { html: { data: { company: 'A & B' } } });
  await site.build([], { PUBLIC_API: 'the API' });
  expect(site.text('dist/index.html')).toMatch(/css\/page\.\w+\.css.*alt="A &amp; B".*the API/);
});

browserTest('the plain webpack recipes do what they say', async () => {
  const [, code] = snippets('ts').find(([, text]) => text.includes('IgnorePlugin'));
  const site = project(
    { ...files, 'src/index.html': "<script>window.Chart = 'from the CDN'</script>", 'webpack.config.ts': code },
    null,
  );
  await site.build(['--no-cache']);
  expect(await (await site.open()).result()).toEqual(['from the CDN', ['en'], 1, 'function']);
  expect(site.read(/main.*js$/)).toMatch(/^\/\*! Tea shop 1\.0/);
});

test.each(documents)('the links in %s lead somewhere', (file) => {
  const anchors = (text) =>
    [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...read(file).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, path, anchor]) => {
    const target = path ? join(dirname(file), path) : file;
    return !existsSync(join(REPOSITORY, target)) || (anchor && !anchors(read(target)).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
