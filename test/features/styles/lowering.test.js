const { internal } = require('../../support/internal');
const { lowerCss } = internal('src/features/styles/lowering/lower');
const autoprefixer = globalThis.worker.require('autoprefixer');
const postcss = globalThis.worker.require('postcss');
const { readFileSync } = require('node:fs');
const { REPOSITORY } = require('../../support');

const DEFAULT = ['chrome 107', 'edge 107', 'firefox 104', 'ios_saf 16.0', 'safari 16.0'];
const OLD = ['chrome 49', 'firefox 45', 'ie 11', 'safari 9'];
const lower = async (css, targets = DEFAULT) => (await lowerCss('a.css', css, { targets, minify: true })).code;

test.each([
  ['a{color:oklch(60% .1 20)}', 'a{color:#b46767;color:oklch(60% .1 20)}'],
  ['a{color:color-mix(in srgb,red,blue)}', 'a{color:purple;color:color-mix(in srgb,red,blue)}'],
  ['a{color:red;color:oklch(60% .1 20)}', 'a{color:red;color:oklch(60% .1 20)}'],
  ['a{--c:lab(0% 0 0)}', 'a{--c:lab(0% 0 0)}@supports not ((color: lab(0% 0 0))){a{--c:#000}}'],
  ['a{color:color-mix(in srgb,var(--a),blue)}', 'a{color:color-mix(in srgb,var(--a),blue)}'],
  ['@media (width<40rem),print{a{top:0}}', '@media not all and (min-width:40rem),print{a{top:0}}'],
  ['a{top:0;b{top:1px}top:2px}', 'a{top:0}a b{top:1px}a{top:2px}'],
  [`a{--a: 'x' "\\41";--b: url( 'a' );--c: ;--d:if(a;b)}`, `a{--a:'x' "\\41";--b:url( 'a' );--c: ;--d:if(a;b)}`],
])('%s', async (css, expected) => expect(await lower(css)).toBe(expected));

test('new targets get nothing', async () => {
  const css = 'a{color:oklch(60% .1 20);& b{user-select:none}}@media(width>1px){a{top:0}}';
  expect(await lower(css, ['chrome 140'])).toBe(css);
});

const prefixes = (css) => [...new Set(css.match(/-(?:webkit|moz|ms)-[\w-]+/g))].sort();
const neededBy = (targets, css) =>
  prefixes(postcss(autoprefixer({ overrideBrowserslist: targets })).process(css, { from: undefined }).css);

describe.each([[DEFAULT], [OLD]])('for %s', (targets) => {
  test.each(['bootstrap/dist/css/bootstrap.css', 'bulma/css/bulma.css'])(
    '%s gets each prefix that Autoprefixer asks for',
    async (path) => {
      const bare = readFileSync(`${REPOSITORY}/node_modules/${path}`, 'utf8').replace(
        /^ *-(?:webkit|moz|ms)-.*;$/gm,
        '',
      );
      expect(prefixes(await lower(bare, targets))).toEqual(expect.arrayContaining(neededBy(targets, bare)));
    },
  );
});

// Autoprefixer is slow, so the default targets only get it for what esbuild leaves out.
test('by itself, each feature that the default targets need a prefix for gets it', async () => {
  const { selectors, properties, values } = Object.fromEntries(
    autoprefixer({ overrideBrowserslist: DEFAULT })
      .info()
      .split('\n\n')
      .map((part) => [part.split(':')[0].toLowerCase(), part.match(/(?<=^ {2}):?[\w-]+/gm)]),
  );
  const VALUES = { 'background-clip': 'text', 'text-decoration': 'underline dotted red', 'mask-composite': 'exclude' };
  const sheets = [
    ...selectors.map((selector) => `a${selector}{top:0}`),
    ...properties.map((name) => `a{${name}:${VALUES[name] ?? 'none'}}`),
    ...values.map((value) => `a{width:${value};background:${value}(url(a),url(b),1%)}`),
  ];
  expect(sheets.length).toBeGreaterThan(20);
  for (const css of sheets)
    expect([css, prefixes(await lower(css))]).toEqual([css, expect.arrayContaining(neededBy(DEFAULT, css))]);
});
