const { readFileSync } = require('node:fs');
const fc = require('fast-check');
const { browserTest, project, REPOSITORY } = require('../../support');
const { changedByBuild } = require('../../support/styles');

const html = '<div class="a" id="x"><p class="b">1<b class="a">2</b></p></div><p class="c" dir="rtl">3</p>';

/** Declarations that undo or depend on each other, so that order and spelling show. */
const families = `
  font: 14px serif; font-variant-numeric: tabular-nums; font-family: monospace, monospace; font-size: 1em; line-height: calc(24 / 18); font: inherit
  border: 2px solid; border-image: linear-gradient(red, blue) 1; border-image: none; border-top-width: 5px; border-inline-start: 0
  margin: 1px 2px; margin-left: 3px; margin-inline-start: 4px; margin-top: 0; margin-block: 6px; margin: var(--n, 7px)
  position: relative; inset: 1px 2px; inset: var(--pair, 3px 4px); left: 30px; inset-inline-start: 8px; top: auto !important
  transform: scale(2); translate: 10px; scale: 3; transform: translate3d(0, 0, 0); rotate: 0deg
  animation: 40s paused both; animation-name: none; animation-timeline: scroll(root); transition: top 1s; transition-behavior: allow-discrete
  --n: 2147483647; --n: 0.50px; --hold: 300ms; --q: 'a'; --q: url( '/a b' ); --e: calc(1px + 2px); --none: ; z-index: var(--n); order: calc(3 / 2)
  color: red; color: oklch(60% 0.1 20); color: color-mix(in srgb, red, blue); --c: lab(50 40 30); color: var(--c, green); color: rgb(0 0 255 / 50%)
  background: red; background-clip: text; background: linear-gradient(in oklch, red, blue); background-size: 3px; background: hwb(0 0% 0%)
  user-select: none; -webkit-user-select: text; backdrop-filter: blur(2px); mask: none; mask-size: 2px; appearance: none; all: revert`
  .trim()
  .split('\n')
  .map((line) => line.split(/; (?=[a-z-]+:)/));

const selectors = ['p', '.a', '#x', '.b, #x', 'div > p', '.a::before', ':is(.b, b)', ':where(.c)', '*'];
const nestedSelectors = ['&', '& b', '> p', '&.a', '.a &', '& + p', '&:not(.c)', '& &'];
const groups = [
  '@media (width > 600px)',
  '@media (width < 600px)',
  '@media (100px <= width < 2000px)',
  '@media screen and (width >= 40rem)',
  '@media print, (height > 1px)',
  '@supports (display: grid)',
  '@supports not (top: 0)',
  '@layer one',
  '@layer Two',
  '@layer one.inner',
  '@container style(--hold: 300ms)',
];

const stylesheet = fc.constantFrom(...families).chain((family) => {
  const declaration = fc.constantFrom(...family).map((text) => `${text};`);
  const block = (heads, item) =>
    fc
      .tuple(fc.constantFrom(...heads), fc.array(item, { minLength: 1, maxLength: 4 }))
      .map(([head, items]) => `${head} { ${items.join(' ')} }`);
  const inner = [...nestedSelectors, ...groups];
  const nested = block(inner, fc.oneof({ weight: 3, arbitrary: declaration }, block(inner, declaration)));
  const rule = block(selectors, fc.oneof({ weight: 2, arbitrary: declaration }, nested));
  const scope = block(
    ['@scope (.a)', '@scope (div) to (b)'],
    fc.oneof(declaration, block(['p', '> p', '& b'], declaration)),
  );
  const top = fc.oneof(
    { weight: 4, arbitrary: rule },
    block(groups, rule),
    scope,
    block(['@layer'], rule),
    fc.constant('@layer Two, one;'),
  );
  return fc.array(top, { minLength: 2, maxLength: 4 }).map((rules) => rules.join('\n'));
});

browserTest.each([
  ['the default targets', 1, {}],
  ['old targets', 2, { '.browserslistrc': 'chrome 90\nsafari 14\nfirefox 80' }],
])('generated stylesheets compute the same after a build for %s', async (_, seed, files) => {
  const sheets = fc.sample(stylesheet, { seed: Number(process.env.SEED ?? 0) + seed, numRuns: 80 });
  expect((await changedByBuild(sheets, html, files)).slice(0, 3)).toEqual([]);
});

/** An element for a sample of the classes that a stylesheet names, and the usual tags. */
function markupFor(css) {
  const classes = [...new Set(css.match(/(?<=\.)[a-z][\w-]+(?=[\s,:{.])/g))];
  const sample = classes.filter((_, index) => index % Math.ceil(classes.length / 60) === 0);
  const tags =
    '<h1>a</h1><code>b</code><button class="btn btn-primary button is-primary">c</button><input class="form-control input"><select class="form-select"></select>';
  return `<style>* { animation-play-state: paused !important }</style>${tags}${sample.map((name) => `<div class="${name}"><a>x</a></div>`).join('')}`;
}

browserTest.each(['bootstrap/dist/css/bootstrap.css', 'bulma/css/bulma.css'])(
  '%s computes the same after a build',
  async (path) => {
    const css = readFileSync(`${REPOSITORY}/node_modules/${path}`, 'utf8');
    expect(await changedByBuild([css], markupFor(css))).toEqual([]);
  },
);

browserTest("Tailwind's output computes the same after a build", async () => {
  const classes = [
    'bg-red-500/50 text-sky-700 shadow-lg ring-2',
    'md:p-4 max-md:p-1 space-x-2 *:underline',
    'rotate-3 scale-95 translate-x-1 blur-sm',
    'bg-linear-to-r from-lime-300 to-rose-600',
    "before:content-['a'] not-first:mt-2 inset-x-1 text-2xl",
  ];
  const markup = classes.map((names) => `<div class="${names}"><b>a</b><b>b</b></div>`).join('');
  const site = project({ 'src/page.html': markup, 'src/index.js': '', 'src/a.css': "@import 'tailwindcss';" });
  const tailwind = globalThis.worker.require('@tailwindcss/postcss')({ base: site.path('src'), optimize: false });
  const { css } = await globalThis.worker
    .require('postcss')([tailwind])
    .process(site.text('src/a.css'), { from: site.path('src/a.css') });
  expect(css).toContain('oklch(');
  expect(await changedByBuild([css], markup)).toEqual([]);
});
