import { digest } from '../../shared/util';

const REFERENCE = /(?<=url\(\s*(?:["']|&quot;)?#|\bhref\s*=\s*["']#)[^\s"'&)]+/g;
const ID = /(?<=\sid\s*=\s*["'])[^"']+/g;
const STYLE = /<style\b[^]*?<\/style>/g;
const SELECTOR = /(?<=([.#]))[a-z_-][\w-]*(?=[^{};]*\{)/gi;
const CLASSES = /(?<=\sclass\s*=\s*["'])[^"']+/g;
/** `begin="fade.end"`, `aria-labelledby="title"` */
const ID_LISTS = /(?<=\s(?:begin|end|aria-labelledby|aria-describedby)\s*=\s*["'])[^"']+/g;

/**
 * In a page, all SVGs share their ids and styles, and drawing programs give each the same names. So the names that an SVG
 * refers to by itself get an ending. Any other id is left for the page's own code, and so is each class.
 *
 *     <linearGradient id="a"/><rect fill="url(#a)" class="st0"/><style>.st0{…}</style>
 *     <linearGradient id="a-1f3c9e"/><rect fill="url(#a-1f3c9e)" class="st0 st0-1f3c9e"/><style>.st0-1f3c9e{…}</style>
 */
export function withOwnNames(svg: string): string {
  const ending = `-${digest(svg.replace(/\s+/g, ' '), 6)}`;
  const declared = new Set(svg.match(ID));
  const selected = (svg.match(STYLE) ?? []).flatMap((style) => [...style.matchAll(SELECTOR)]);
  const named = (sign: string): string[] => selected.flatMap(([name, before]) => (before === sign ? name : []));
  const ids = new Set([...(svg.match(REFERENCE) ?? []), ...named('#')].filter((id) => declared.has(id)));
  const used = new Set(svg.match(CLASSES)?.flatMap((list) => list.split(/\s+/)));
  const classes = new Set(named('.').filter((name) => used.has(name)));
  const ownId = (id: string): string => (ids.has(id) ? id + ending : id);

  return svg
    .replace(STYLE, (style) =>
      style.replace(SELECTOR, (name, sign: string) =>
        (sign === '#' ? ids : classes).has(name) ? name + ending : name,
      ),
    )
    .replace(REFERENCE, ownId)
    .replace(ID, ownId)
    .replace(ID_LISTS, (list) => list.replace(/[^\s;.]+/g, ownId))
    .replace(CLASSES, (list) =>
      list.replace(/\S+/g, (name) => (classes.has(name) ? `${name} ${name}${ending}` : name)),
    );
}
