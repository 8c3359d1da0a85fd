// Builds generated sources by each route on both engines. All must do in Chromium what css-loader's chain on webpack does.
// A long run: ROUTES_INPUTS=2000 ROUTES_SEED=5 ROUTES_ENVS=production,development npx jest engine/routes
const fc = require('fast-check');
const { browserTest, png, project } = require('../support');
const { script, stylesheet } = require('./grammar');

const INPUTS = Number(process.env.ROUTES_INPUTS ?? 50);
const SEED = Number(process.env.ROUTES_SEED ?? 1);
const ENVS = (process.env.ROUTES_ENVS ?? 'production').split(',');
const PER_BUILD = 125;

/** A loader that is stacked on a stylesheet keeps it from any shortcut. */
const STACKED = "{ test: /\\.css$/, enforce: 'pre', loader: require.resolve('./same.cjs') }";
const REFERENCE = { engine: 'webpack', rules: STACKED };
const STYLE_ROUTES = {
  'webpack, with values': { engine: 'webpack', asValues: true },
  'webpack, style tags': { engine: 'webpack', css: { extract: false } },
  'rspack, with values': { engine: 'rspack', asValues: true },
  'rspack, style tags': { engine: 'rspack', css: { extract: false } },
  'rspack, its extractor': { engine: 'rspack', css: { extract: {} } },
};

/** Runs in the page, and gives what one input exports and does. */
async function observe(index) {
  const loaded = await window.inputs[index]();
  if (loaded.default) return { values: await loaded.default() };

  const PROPERTIES = `order z-index color margin-top --x background-image outline-offset grid-row-start container-name
    counter-reset list-style-type`.split(/\s+/);
  const classes = loaded.all.default ?? {};
  const names = Object.keys(classes).sort();
  const describeUrl = async ([, url]) => {
    if (!/^(?:http|data):/.test(url) || url.startsWith(`${location.href}#`)) return url;
    const answer = await fetch(url.replaceAll('\\"', '"'));
    return `${answer.status} ${(await answer.blob()).size} bytes ${url.startsWith('http') ? new URL(url).hash : ''}`;
  };
  async function styles() {
    const element = (tag, className, ...children) => {
      const made = Object.assign(document.createElement(tag), { className, id: className });
      made.append(...children);
      return made;
    };
    const all = names.length ? names.map((name) => classes[name]) : ['card', 'title', 'nav-item', 'Card', 'is-open'];
    const inner = () => [element('b', ''), element('i', all.join(' ')), element('i', 'theme')];
    document.body.replaceChildren(element('div', 'theme', ...all.map((name) => element('p', name, ...inner()))));
    const seen = [...document.body.querySelectorAll('*')].map((each) => {
      const style = getComputedStyle(each);
      const frames = each.getAnimations().map(({ effect }) => effect.getKeyframes().at(-1).left);
      return [...PROPERTIES.map((name) => style.getPropertyValue(name).replace(/\s/g, '')), frames].join('|');
    });
    let text = seen.join('\n');
    for (const found of new Map(
      [...text.matchAll(/url\("((?:[^"\\]|\\.)*)"\)/g)].map((each) => [each[0], each]),
    ).values())
      text = text.replaceAll(found[0], await describeUrl(found));
    return text.split('\n');
  }
  const sheets = () => [...document.querySelectorAll('link, style')];
  const settled = () =>
    Promise.all(
      [...document.querySelectorAll('style')]
        .filter((tag) => tag.textContent.includes('@import'))
        .map(async (tag) => {
          while ([...tag.sheet.cssRules].some((rule) => rule.href && !rule.styleSheet)) await new Promise(setTimeout);
        }),
    );
  const under = async (tag, settings) => {
    for (const each of sheets()) each.remove();
    await new Promise((onload) =>
      document.head.append(Object.assign(document.createElement(tag), settings, { onload })),
    );
    return styles();
  };

  await settled();
  const result = {
    named: Object.keys(loaded.all).sort(),
    // The names of values start with a v. The engines spell a class's name in different ways.
    exported: names.map((name) => `${name}: ${name.startsWith('v') ? classes[name] : classes[name].split(' ').length}`),
    styles: await styles(),
  };
  if (loaded.text !== undefined) {
    const others = [
      await under('style', { textContent: loaded.text }),
      await under('link', { rel: 'stylesheet', href: loaded.url }),
    ];
    result.styles = others.find((each) => each.join() !== result.styles.join()) ?? result.styles;
  }
  for (const each of sheets()) each.remove();
  return result;
}

async function run(inputs, env, { engine, rules = '', css, asValues }) {
  const files = inputs.flatMap(({ files: own, sheet }, index) => {
    // As a value, a stylesheet comes without the others that its script imports.
    const alone = asValues && sheet && own['index.js'].startsWith(' ');
    const values = alone
      ? `export { default as text } from './${sheet}?inline'; export { default as url } from './${sheet}?url';`
      : '';
    // Each has its own package, so that no two share a stylesheet.
    const kit = sheet &&
      /kit\//.test(own[sheet]) && {
        'node_modules/kit/kit.css': 'b { order: 103 }',
        'node_modules/kit/pic.png': png(41),
      };
    const all = { ...own, ...kit, 'index.js': own['index.js'] + values };
    return Object.entries(all).map(([path, content]) => [`src/input${index}/${path}`, content]);
  });
  const site = project(
    {
      ...Object.fromEntries(files),
      '.env': 'PUBLIC_A=tea',
      'same.cjs': 'module.exports = (css) => css;',
      'public/logo.png': png(5),
      'public/site.css': 'i { margin-top: 104px }',
      'src/index.js': `window.inputs = [${inputs.map((_, index) => `() => import('./input${index}/index.js')`)}];`,
      'webpack.config.cjs': `const { createConfig, merge } = require('webpack-prefab${engine === 'rspack' ? '/rspack' : ''}');
        module.exports = merge(createConfig(${JSON.stringify({ env, css, cache: false })}), { module: { rules: [${rules}] }, optimization: { emitOnErrors: true } });`,
    },
    null,
  );
  const { output } = await site.startWarm([`/${engine}`], {}, engine).done;
  if (!site.exists('dist/index.html')) throw new Error(output);
  const errors = output.split(/^(?=ERROR|WARNING)/m).filter((each) => each.startsWith('ERROR'));
  const page = await site.open('', { lenient: true });
  const results = [];
  for (const index of inputs.keys()) {
    const error = errors.find((each) => each.includes(`input${index}/`));
    results.push(
      error
        ? { error: error.slice(0, 300) }
        : await page.evaluate(observe, index).catch(({ message }) => ({ error: message.slice(0, 200) })),
    );
  }
  return results;
}

/** The first thing in which one result is not the other. */
function difference(wanted, got) {
  if (wanted.error || got.error) return `${wanted.error ?? 'no error'} -> ${got.error ?? 'no error'}`;
  for (const key of Object.keys(wanted)) {
    const [a, b] = [wanted[key], got[key]].map((list) => list.map((item) => JSON.stringify(item)));
    const at = [...a.keys(), a.length].find((index) => a[index] !== b[index]);
    if (at !== undefined) return `${key}: ${a[at]} -> ${b[at]}`;
  }
  return undefined;
}

const batches = (grammar, count) => {
  const all = fc.sample(grammar, { seed: SEED, numRuns: count });
  const starts = [...all.keys()].filter((index) => index % PER_BUILD === 0);
  return starts.map((start, index) => [ENVS[index % ENVS.length], start, all.slice(start, start + PER_BUILD)]);
};

/** The stylesheet that the script imports becomes Sass. */
const sass = stylesheet.map(({ files, sheet }) => {
  const rename = (text) => (typeof text === 'string' ? text.replaceAll(sheet, sheet.replace(/\.css$/, '.scss')) : text);
  return { sheet: rename(sheet), files: Object.fromEntries(Object.entries(files).map((pair) => pair.map(rename))) };
});

describe.each([
  ['Sass files', batches(sass, Math.round(INPUTS * 0.5)), { rspack: { engine: 'rspack' } }],
  ['stylesheets', batches(stylesheet, Math.round(INPUTS * 0.75)), STYLE_ROUTES],
  ['scripts', batches(script, Math.round(INPUTS * 0.25)), { rspack: { engine: 'rspack' } }],
])('%s', (_, all, routes) => {
  browserTest.each(all)(
    'mean the same by every route, in %s, from number %i',
    async (env, _start, inputs) => {
      const [reference, ...others] = await Promise.all(
        [REFERENCE, ...Object.values(routes)].map((route) => run(inputs, env, route)),
      );
      const differing = inputs.flatMap(({ files, sheet }, index) => {
        const found = Object.keys(routes).flatMap((name, route) => {
          const change = difference(reference[index], others[route][index]);
          return change ? `${name}: ${change}` : [];
        });
        const source = files[sheet] ?? /all\(\[(.*)\]\)/.exec(Object.values(files).join())[1];
        return found.length ? [[files['index.js'], source, ...found].join('\n  ')] : [];
      });
      if (differing.length) throw new Error(`${differing.length} of ${inputs.length} differ:\n${differing.join('\n')}`);
    },
    600_000,
  );
});
