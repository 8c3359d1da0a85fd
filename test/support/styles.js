const { build } = require('./project');

/** Runs in the page: every computed value of every element and pseudo-element, under each stylesheet in turn. */
function differences({ pairs, html }) {
  const computed = (css) => {
    document.querySelector('style').textContent = css;
    document.body.innerHTML = html;
    return [...document.body.querySelectorAll('*')].flatMap((element) =>
      ['', '::before'].map((pseudo) => {
        const style = getComputedStyle(element, pseudo);
        const values = [...style].map((name) => [name, style.getPropertyValue(name).replace(/\s+/g, ' ')]);
        return [element.cloneNode().outerHTML + pseudo, Object.fromEntries(values)];
      }),
    );
  };
  return pairs.flatMap(([source, built]) => {
    const [wanted, got] = [computed(source), computed(built)];
    const changes = wanted.flatMap(([element, style], index) =>
      Object.keys({ ...style, ...got[index][1] })
        .filter((name) => style[name] !== got[index][1][name])
        .map((name) => `${element} ${name}: ${style[name]} -> ${got[index][1][name]}`),
    );
    return changes.length
      ? { source: source.slice(0, 600), built: built.slice(0, 600), changes: changes.slice(0, 3) }
      : [];
  });
}

/** Builds each stylesheet by itself, and lists those under which Chromium computes other styles than under the source. */
async function changedByBuild(sheets, html, files = {}) {
  const sources = Object.fromEntries(sheets.map((css, index) => [`src/${index}.css`, css]));
  const entry = Object.fromEntries(sheets.map((_, index) => [index, `./src/${index}.css`]));
  const site = await build(
    { ...files, ...sources, 'public/blank.html': '<!doctype html><style></style><body>' },
    { entry, html: false, hashing: false },
  );
  const page = await site.open('blank.html');
  const pairs = sheets.map((css, index) => [css, site.text(`dist/css/${index}.css`)]);
  return page.evaluate(differences, { pairs, html });
}

module.exports = { changedByBuild };
