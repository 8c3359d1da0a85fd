// A file that appears where a request looks first must reach a cached build and an open page.
const { browserTest, png, project, settles } = require('../../support');

/** The request, the file that it finds at first, and the one that then shadows it. */
const SCRIPTS = [
  ['./util', 'src/util/index.js', 'src/util.js'],
  ['./typed', 'src/typed.js', 'src/typed.ts'],
  ['./twin.js', 'src/twin.ts', 'src/twin.js'],
  ['clock', 'node_modules/clock/index.js', 'src/node_modules/clock/index.js'],
  ['@app/word', 'shared/word.js', 'src/word.js'],
  ['based', 'node_modules/based/index.js', 'src/based.js'],
];
const STYLES = [
  ['scss', '@use "vars"', 'src/vars/_index.scss', 'src/_vars.scss'],
  ['scss', '@use "deep/all"', 'src/deep/ink/index.scss', 'src/deep/ink.scss'],
  ['scss', '@use "plain"', 'src/plain.css', 'src/_plain.scss'],
  ['scss', '@import "old"', 'src/_old.scss', 'src/_old.import.scss'],
  ['scss', '@use "theme"', 'shared/_theme.scss', 'src/_theme.scss'],
  ['scss', '@use "brand"', 'shared/_brand.scss', 'first/brand/_index.scss'],
  ['scss', '@use "kit/grid"', 'node_modules/kit/_grid.scss', 'src/kit/_grid.scss'],
  ['less', '@import "sizes"', 'shared/sizes.less', 'src/sizes.less'],
  ['less', '@import "gaps"', 'shared/gaps.less', 'first/gaps.less'],
  ['less', '@import "kit/mixins.less"', 'node_modules/kit/mixins.less', 'src/kit/mixins.less'],
  ['css', '@import "kit/base.css"', 'node_modules/kit/base.css', 'src/kit/base.css'],
];
const sheet = (index, value) => `body { --n${index}: ${value} }`;
const paths = ['first', 'shared'];

const sources = () =>
  project(
    {
      'tsconfig.json': { compilerOptions: { baseUrl: 'src', paths: { '@app/*': ['./*', '../shared/*'] } } },
      'src/deep/_all.scss': '@use "ink";',
      'src/hero.scss': '@use "parts/hero";',
      'src/parts/_hero.scss': 'body { background: url(sky.png) }',
      'src/sky.png': png(1),
      ...Object.fromEntries(SCRIPTS.map(([, file]) => [file, 'export default 1;'])),
      ...Object.fromEntries(STYLES.map(([language, rule], index) => [`src/${index}.${language}`, `${rule};`])),
      ...Object.fromEntries(STYLES.map(([, , file], index) => [file, sheet(index, 1)])),
      'src/index.js': `import './hero.scss'; ${STYLES.map(([language], index) => `import './${index}.${language}';`).join('')}
        ${SCRIPTS.map(([request], index) => `import n${index} from '${request}';`).join('')}
        window.result = [${SCRIPTS.map((_, index) => `n${index}`)}];`,
    },
    { cache: true, css: { sass: { loadPaths: paths, silenceDeprecations: ['import'] }, less: { paths } } },
  );

const nearer = {
  'src/parts/sky.png': png(2),
  ...Object.fromEntries(SCRIPTS.map(([, , file]) => [file, 'export default 2;'])),
  ...Object.fromEntries(STYLES.map(([, , , file], index) => [file, sheet(index, 2)])),
};

/** The nearer files that the page does not show. */
async function unseen(page) {
  const values = [
    await page.backgroundWidth('body'),
    ...(await page.result()),
    ...(await Promise.all(STYLES.map((_, index) => page.css('body', `--n${index}`)))),
  ];
  return Object.keys(nearer).filter((_, index) => Number(values[index]) !== 2);
}

browserTest('a cached build takes each file that now wins a lookup', async () => {
  const site = sources();
  await site.build();
  // The first build's files were saved a moment before it, so only the second's cache is trusted.
  await site.build();
  expect(await unseen(await site.open())).toEqual(Object.keys(nearer));
  site.write(nearer);
  await site.build();
  expect(await unseen(await site.open())).toEqual([]);
});

browserTest('so does the open page', async () => {
  const site = sources();
  const page = await site.dev('/', { lenient: true });
  site.write(nearer);
  await settles(() => unseen(page), []);
});
