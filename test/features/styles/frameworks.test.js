const { cpSync } = require('node:fs');
const { basename, dirname, join } = require('node:path');
const { browserTest, build, REPOSITORY, show } = require('../../support');

const look = (page) =>
  page.$$eval('body *', async (elements) => {
    await document.fonts.ready;
    // Minifying rounds to six digits, and Sass versions round colours differently.
    const rounded = (value) =>
      value.replace(/url\([^)]*\)/g, 'url').replace(/\d*\.\d+/g, (number) => Math.round(number * 10) / 10);
    const names = [
      'display',
      'color',
      'background-color',
      'font-family',
      'font-size',
      'font-weight',
      'width',
      'height',
      'margin',
      'padding',
      'border',
      'border-radius',
      'content',
    ];
    return {
      fonts: [...document.fonts].filter((font) => font.status === 'loaded').map((font) => font.family),
      styles: elements.flatMap((element) =>
        [null, '::before'].map((part) =>
          names.map((name) => rounded(getComputedStyle(element, part).getPropertyValue(name))).join(),
        ),
      ),
    };
  });

browserTest.each([
  [
    'bootstrap',
    "@use 'bootstrap/scss/bootstrap';",
    'bootstrap/dist/css/bootstrap.css',
    '<div class="container"><div class="row"><p class="col-4 alert alert-info">a</p><button class="col-2 btn btn-primary">b</button><select class="form-select"></select></div></div>',
    0,
  ],
  [
    'bulma',
    "@use 'bulma/sass';",
    'bulma/css/bulma.css',
    '<div class="columns"><p class="column notification is-warning">a</p><button class="button is-primary">b</button><h1 class="title">c</h1></div>',
    0,
  ],
  [
    'Font Awesome',
    "@use '@fortawesome/fontawesome-free/scss/fontawesome'; @use '@fortawesome/fontawesome-free/scss/solid';",
    '@fortawesome/fontawesome-free/css/all.css',
    '<i class="fa-solid fa-house fa-2x"></i>',
    1,
  ],
])('%s from its Sass looks as its published CSS does', async (_, sass, published, html, fonts) => {
  const site = await build({ 'src/a.scss': sass, 'src/index.js': `import './a.scss'; ${show(html)}` });
  expect(site.output).not.toMatch(/warning/i);
  const built = await look(await site.open());

  const file = join(REPOSITORY, 'node_modules', published);
  cpSync(dirname(dirname(file)), site.path('dist/published'), { recursive: true });
  site.write({
    'dist/published.html': `<!doctype html><meta charset="utf-8"><link rel="stylesheet" href="published/css/${basename(file)}"><body><div></div><div></div>${html}`,
  });
  expect(built).toEqual(await look(await site.open('published.html')));
  expect(built.fonts).toHaveLength(fonts);
});
