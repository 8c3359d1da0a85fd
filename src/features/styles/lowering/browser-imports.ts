import type { AtRule, ChildNode, Container } from 'postcss';
import type { Step } from './step';

/** What the blocks around a place in a bundle, or an `@import`'s own conditions, ask. Outermost first. */
interface Conditions {
  /** An anonymous layer is ''. */
  layer: string[];
  supports: string[];
  media: string[];
}

/** The name under which an `@import` that is left to the browser passes through the bundler. */
export const KEPT_IMPORT = '-prefab-import';

const PLAIN_FEATURES = /^\([^,]*\)$/;
const CANNOT_BE_EXTENDED = /^not\b|,|\bor\b/i;

const within = (outer: Conditions, name: keyof Conditions, value: string): Conditions => ({
  ...outer,
  [name]: [...outer[name], value],
});

/** Adds an `@import`'s own conditions to those around it. */
function readImport(params: string, outer: Conditions): { url: string; conditions: Conditions } {
  const parse = require('postcss-value-parser') as typeof import('postcss-value-parser');
  const [url, ...rest] = parse(params).nodes;
  let conditions = outer;
  for (const name of ['layer', 'supports'] as const) {
    while (rest[0]?.type === 'space') rest.shift();
    const node = rest[0];
    if (node?.value.toLowerCase() !== name) continue;
    const inner = node.type === 'function' ? parse.stringify(node.nodes) : '';
    conditions = within(conditions, name, name === 'supports' ? `(${inner})` : inner);
    rest.shift();
  }
  const media = parse.stringify(rest).trim();
  return { url: parse.stringify(url!), conditions: media ? within(conditions, 'media', media) : conditions };
}

const asDataUrl = (css: string): string => `"data:text/css,${encodeURIComponent(css)}"`;

/** One `@import` has room for one media query list. Where two cannot be joined, it imports another that has the second. */
function writeImport(url: string, { layer, supports, media: [outer = '', ...inner] }: Conditions): string {
  const joins =
    !CANNOT_BE_EXTENDED.test(outer) &&
    inner.every((list) => PLAIN_FEATURES.test(list) && !CANNOT_BE_EXTENDED.test(list));
  const layerName = layer.includes('') ? 'layer' : `layer(${layer.join('.')})`;
  const parts = [
    joins || !inner.length ? url : asDataUrl(`@import ${writeImport(url, { layer: [], supports: [], media: inner })};`),
    layer.length ? layerName : '',
    supports.length ? `supports(${supports.join(' and ')})` : '',
    joins ? [outer, ...inner].join(' and ') : outer,
  ];
  return parts.filter(Boolean).join(' ');
}

type Event = { rule: AtRule; url: string; conditions: Conditions } | { rule?: undefined; conditions: Conditions };

/** Each `@import` and each mention of a layer, in order. */
function collect(container: Container<ChildNode>, outer: Conditions): Event[] {
  return (container.nodes ?? []).flatMap((node): Event[] => {
    if (node.type !== 'atrule') return [];
    const name = node.name.toLowerCase();
    if (name === 'import' || name === KEPT_IMPORT) return [{ rule: node, ...readImport(node.params, outer) }];
    if (name === 'media' && node.params === 'all') return collect(node, outer);
    if (name === 'media' || name === 'supports')
      return collect(node, within(outer, name, name === 'media' ? node.params : `(${node.params})`));
    if (name !== 'layer') return [];
    const layers = node.params.split(',').map((layer) => within(outer, 'layer', layer.trim()));
    return [...layers.map((conditions) => ({ conditions })), ...collect(node, layers[0]!)];
  });
}

/** The statements that declare the same layers in the same order, as far as those have names. */
function declareLayers(events: Event[]): { name: string; params: string }[] {
  const anonymous = events.findIndex(({ conditions }) => conditions.layer.includes(''));
  const mentions = events.slice(0, anonymous < 0 ? undefined : anonymous).map(({ conditions }) => conditions);
  const certain: string[] = [];
  let conditional = '';
  for (const { layer, supports, media } of mentions) {
    const name = layer.join('.');
    if (!name || certain.includes(name)) continue;
    const wrappers = [...supports.map((test) => `@supports ${test}{`), ...media.map((list) => `@media ${list}{`)];
    if (conditional || wrappers.length)
      conditional += `${wrappers.join('')}@layer ${name};${'}'.repeat(wrappers.length)}`;
    else certain.push(name);
  }
  return [
    ...(certain.length ? [{ name: 'layer', params: certain.join(', ') }] : []),
    // No `@media` may stand before an `@import`, but an imported stylesheet may hold one.
    ...(conditional ? [{ name: 'import', params: asDataUrl(conditional) }] : []),
  ];
}

/** An `@import` that is left to the browser only counts before every rule, so it moves to the top of the bundle. */
export const hoistImports: Step = {
  wanted: (css) => /@import/i.test(css) || css.includes(KEPT_IMPORT),
  run(root) {
    const events = collect(root, { layer: [], supports: [], media: [] });
    const imports = events.filter((event) => event.rule !== undefined);
    if (!imports.length) return;
    const layers = declareLayers(events.slice(0, events.lastIndexOf(imports.at(-1)!)));
    const moved = imports.map(({ rule, url, conditions }) => ({
      name: 'import',
      params: writeImport(url, conditions),
      source: rule.source,
    }));
    for (const { rule } of imports) {
      const parent = rule.parent as AtRule;
      rule.remove();
      if (parent.name === 'media' && !parent.first) parent.remove();
    }
    root.prepend(...layers, ...moved);
  },
};
