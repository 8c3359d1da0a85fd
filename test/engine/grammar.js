// What people write in stylesheets, CSS modules and scripts. Each sample is the files of one folder.
const fc = require('fast-check');
const { png, svg } = require('../support');

const pick = fc.constantFrom;
const mostly = (usual, rare, weight = 5) => fc.oneof({ weight, arbitrary: usual }, rare);
const joined = (item, maxLength, gap = ' ') => fc.array(item, { minLength: 1, maxLength }).map((all) => all.join(gap));
/** A template whose holes are drawn. */
const text = (parts, ...holes) => fc.tuple(...holes).map((drawn) => String.raw({ raw: parts }, ...drawn));
const number = fc.integer({ min: 1, max: 99 });

const name = mostly(
  pick('card', 'title', 'nav-item', 'navItem', 'is-open', 'Card', 'card__title', 'card--big', 'col-2', 'h1', 'a-b-c'),
  pick(
    ...['default', 'class', 'größe-groß', '_hidden', '-lead', 'Nav-Item', 'card__title--big', 'x-Y', 'btn-3d', 'end-'],
    ...['sm\\:wide', 'myURL-box', 'a_b', 'constructor', 'col2', 'iOS', 'nav--item'],
  ),
);

const url = mostly(
  pick('url(./big.png)', 'url("small.png")', "url('./art/mark.svg')", 'url(art/mark.svg)', 'url( ./small.png )'),
  pick(
    ...['url(./art/mark.svg#top)', 'url(./big.png?v=2)', 'url("./big.png?#iefix")', 'url(/logo.png)', 'url(#paint)'],
    ...['url(about:blank)', 'url(blob:none)', 'url(chrome-extension://a/b.png)', 'URL(./big.png)', 'url("")'],
    ...['url("./art/my%20mark.svg")', 'url("./art/my mark.svg")', 'url(~kit/pic.png)', 'url(kit/pic.png)'],
    ...['image-set("./big.png" 1x, "./small.png" 2x)', 'image-set("/logo.png" type("image/png"))'],
    ...['image-set(url(./big.png) 1x)', '/* webpackIgnore: true */ url(/logo.png)'],
    `url("data:image/svg+xml,%3csvg xmlns='http://www.w3.org/2000/svg' fill='%23fff'/%3e")`,
    `url('data:image/svg+xml;charset=utf-8,<svg xmlns="http://www.w3.org/2000/svg"/>')`,
    `url(data:image/png;base64,${png(1).toString('base64')})`,
  ),
  2,
);

const declaration = fc.oneof(
  text`order: ${number};`,
  text`z-index: ${number}${pick('', ' !important')};`,
  text`color: ${pick('#F00', '#0a0', 'teal', 'rgb(1 2 3 / .5)', 'var(--x, blue)')};`,
  text`margin-top: ${pick('.5em', '1px', 'calc(1px + 2px)')}; /* .not-a-class; } */`,
  text`--x: ${pick('navy', '".a-b;"', '{ a: b }', 'card')};`,
  text`background-image: ${url};`,
  pick('grid-area: card;', 'container-name: card;', 'counter-reset: title 2;', 'list-style-type: card;'),
);

const selector = (isModule) =>
  mostly(
    fc.oneof(text`.${name}`, text`.${name}`, text`.${name} .${name}`, text`.${name}, .${name} > b`, text`p.${name}`),
    fc.oneof(
      text`.${name}:not(.${name})`,
      text`:is(.${name}, #${name})`,
      text`#${name}`,
      text`.${name}[data-x=".a-b"], .${name}:nth-child(2n + 1 of .${name})`,
      pick('p', '*', ':root', 'b:first-child'),
      text`:global(.theme) .${name}`,
      ...(isModule
        ? [text`:global .theme :local(.${name})`, text`.${name} :global(.theme > .${name})`, text`:global .${name}`]
        : []),
    ),
    2,
  );

function rule(isModule) {
  const flat = text`${selector(isModule)} { ${joined(declaration, 3)} }`;
  const nested = text`.${name} { ${declaration} ${pick('&', '& >', '& +')} .${name} { ${declaration} } }`;
  const group = pick(
    ...['@media (min-width: 1px)', '@supports (top: 0)', '@layer base', '@layer a.b', '@MEDIA screen'],
    ...['@container card (width > 0)', '@supports selector(.card)', '@scope (.card)', '@starting-style'],
  );
  return mostly(flat, fc.oneof(nested, text`${group} { ${flat} }`), 2);
}

const motion = pick('spin', 'fade-in');
const special = (isModule) =>
  fc.oneof(
    text`@keyframes ${motion} { to { left: ${number}px } } .${name} { animation: ${fc.oneof(text`${motion} 90s`, text`90s linear ${motion}`)} }`,
    text`:export { ${pick('', '/* unit: px */')} ${pick('v-gap', 'vList')}: ${pick('4px', '"a;b"', 'a, b', '#FFF')} }`,
    pick('@font-face { font-family: A; src: url(./big.png?#iefix) }', '@layer b, a;', '/*! licence */'),
    pick('@property --y { syntax: "*"; inherits: true }', '@namespace svg url(http://www.w3.org/2000/svg);'),
    ...(isModule
      ? [
          text`.own { order: 3 } .both { composes: own${pick('', ' from global')}; z-index: 4 }`,
          text`.${pick('mixed', 'mixed-in')} { composes: ${pick('base', 'base-two')} from './base.module.css'; top: 0 }`,
          text`@value v-ink: ${pick('red', '#00F')}; .${name} { color: v-ink }`,
          text`@value v-brand from './base.module.css'; .${name} { color: v-brand }`,
          text`@value photo: url(./big.png); .${name} { background-image: photo }`,
          text`@value motion: wobble; @keyframes motion { to { left: 1px } } .${name} { animation: motion 90s }`,
          text`@keyframes :global(turn) { to { left: 2px } } .${name} { animation: 90s global(turn) }`,
        ]
      : [text`@value v-ink: red; .${name} { color: v-ink }`]),
  );

const imports = pick(
  ...['@import "./part.css";', '@import "./part";', '@import url(part.css) screen;', '@import "kit/kit.css";'],
  ...['@import "./part.css" layer(Low);', '@import "./part.css" print;', '@import "/site.css";', '@charset "utf-8";'],
);

const beside = {
  'big.png': png(40),
  'small.png': png(2),
  'art/mark.svg': svg(3),
  'art/my mark.svg': svg(33),
  'part.css': 'p { order: 100; outline-offset: 1px }',
  'part.js': 'export default 1;',
  'base.module.css': '@value v-brand: olive; .base { order: 101 } .base-two { z-index: 102 }',
};

const stylesheet = fc
  .tuple(fc.boolean(), mostly(pick('css'), pick('scss')))
  .chain(([isModule, language]) =>
    fc.record({
      file: fc.constant(`a${isModule ? '.module' : ''}.${language}`),
      head: language === 'css' ? mostly(pick(''), imports) : pick(''),
      body: joined(mostly(rule(isModule), special(isModule), 4), 3, '\n'),
      // Importing these too shows whether a stylesheet that is reached twice loads once.
      before: mostly(pick(''), pick("import './part.css';", "import './base.module.css';")),
      binding: mostly(
        pick("import * as all from '$';", "import classes from '$'; const all = { default: classes };"),
        pick("const all = { ...require('$') };", "const all = { ...(await import('$')) };"),
      ),
    }),
  )
  // Sass reads these as its own syntax.
  .filter(({ file, body }) => file.endsWith('.css') || !/:global\(turn|webpackIgnore|@MEDIA|URL\(|:export/.test(body))
  .map(({ file, head, body, before, binding }) => {
    const exportsNames = /module|:export/.test(file + body);
    const statement = exportsNames ? binding.replace('$', `./${file}`) : `import './${file}'; const all = {};`;
    const files = { [file]: `${head}\n${body}`, 'index.js': `${before} ${statement} export { all };` };
    const mentioned = ([path]) =>
      Object.values(files)
        .join()
        .includes(/(\w+)\.[\w.]+$/.exec(path)[1]);
    return { sheet: file, files: { ...Object.fromEntries(Object.entries(beside).filter(mentioned)), ...files } };
  });

const expression = pick(
  ...['typeof global.setTimeout', 'typeof global', 'typeof __filename', 'typeof process', 'process.env.NODE_ENV'],
  ...['import.meta.env.MODE', 'import.meta.env.PUBLIC_A', 'import.meta.env.BASE_URL', 'import.meta.env?.PUBLIC_NONE'],
  ...[
    'Object.keys(import.meta.env).sort()',
    "import.meta.env['PUBLIC_A']",
    'typeof import.meta.url',
    'typeof import.meta',
  ],
  ...['(() => { const { env } = import.meta; return env.PUBLIC_A; })()', 'process.env.PUBLIC_A'],
  ...['(() => { const { url, env: { DEV } } = import.meta; return [typeof url, DEV]; })()'],
  ...['(() => { const { PUBLIC_A } = import.meta.env; return PUBLIC_A; })()', 'typeof import.meta.hot'],
  ...["size(new URL('./big.png', import.meta.url))", "size(new URL('big.png', import.meta.url).href)"],
  ...['size(new URL(`./big.png`, import.meta.url))', 'size(new URL(`./art/${at("mark")}.svg`, import.meta.url).href)'],
  ...["size(new URL('./art/' + at('mark') + '.svg', import.meta.url).href)"],
  ...["typeof new URL('.', import.meta.url).href", "typeof new URL('./', import.meta.url).href"],
  ...["new URL('https://a.example/b', import.meta.url).href"],
  ...["import('./part.js').then(got)", "import(at(0) ? './part.js' : './parts/b.js').then(got)"],
  ...['import(`./parts/${at("b")}.js`).then(got)', "import('./parts/' + at('b') + '.js').then(got)"],
  ...["import(at(1) ? at(0) ? './part.js' : `./parts/b.js` : './early.cjs').then(got)"],
  ...["import('./early.cjs').then(got)", "import('./data.json', { with: { type: 'json' } }).then(got)"],
  ...['new (class { #a = 1; static b = 2; get a() { return this.#a; } })().a', '[1, 2].at(-1) ** 2 ?? 0'],
  ...["'import(a ? b : c) and new URL(`${a}`, import.meta.url)'.length"],
);

const script = fc
  .record({
    ending: pick('js', 'js', 'ts', 'tsx', 'mjs'),
    place: mostly(pick('.'), pick('node_modules/a'), 3),
    type: pick('module', undefined),
    values: joined(expression, 3, ', '),
    decorated: fc.boolean(),
  })
  .map(({ ending, place, type, values, decorated }) => {
    const files = {
      'package.json': JSON.stringify({ type }),
      [`a.${ending}`]: `${decorated ? "import './decorated.ts';" : ''}
        const at = (value) => (self.none ? undefined : value), got = (all) => all.default;
        const size = (url) => fetch(url).then((answer) => answer.blob()).then((blob) => blob.size);
        export default () => Promise.all([${values}]);`,
      'decorated.ts': 'const seen = (_: unknown) => {}; @seen class A { static size = 2; } self.size = A.size;',
      'early.cjs': 'module.exports = 1; if (module.exports) return; module.exports = 2;',
      'parts/b.js': 'export default 2;',
      'data.json': '[3]',
      ...beside,
    };
    const placed = Object.entries(files).map(([path, content]) => [`${place}/${path}`, content]);
    return {
      files: { ...Object.fromEntries(placed), 'index.js': `export { default } from './${place}/a.${ending}';` },
    };
  });

module.exports = { script, stylesheet };
