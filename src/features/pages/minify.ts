import { attribute, isElement, parseNodes, type Element } from '../../markup/dom';
import { blank, findServerTags, overlaps } from '../../markup/server-tags';
import { applyEdits, type Edit } from '../../shared/util';

const VERBATIM = new Set([
  'pre',
  'textarea',
  'script',
  'style',
  'xmp',
  'listing',
  'plaintext',
  'code',
  'iframe',
  'noembed',
  'noframes',
]);
const KEEPS_SPACES = /white-space(?:-collapse)?\s*:\s*(?:pre|break-spaces|var)/i;
/** Conditional comments, licences, server-side includes, and the markers of frameworks and of server rendering. */
const MEANINGFUL_COMMENT = /^(?:[[!#$/<\]]|\s*(?:\/?ko\b|(?:app|ssr)-[\w-]+\s*$))|@license|@preserve/;

/** The words of each selector that makes whitespace count. */
function preservingWords(css: string): Set<string> {
  const rules = KEEPS_SPACES.test(css) ? css.split('}').filter((rule) => KEEPS_SPACES.test(rule)) : [];
  return new Set(rules.flatMap((rule) => rule.slice(0, rule.lastIndexOf('{')).match(/[\w-]+|\*/g) ?? []));
}

/** Drops comments and shortens runs of whitespace where the page, styled by `css`, cannot show them. Tags are untouched. */
export function minifyHtml(html: string, css: string): string {
  const words = preservingWords(css + (html.match(/<style\b[^]*?<\/style/gi) ?? []).join(''));
  const preserves = (element: Element): boolean =>
    VERBATIM.has(element.tagName) ||
    KEEPS_SPACES.test(attribute(element, 'style') ?? '') ||
    words.has('*') ||
    [
      element.tagName,
      ...element.attrs.flatMap(({ name, value }) => (/^(class|id)$/.test(name) ? value.split(/\s+/) : name)),
    ].some((word) => words.has(word));

  const verbatim = new Set<object | null>();
  const edits: Edit[] = [];
  const serverTags = findServerTags(html);
  for (const node of parseNodes(blank(html, serverTags, ' '))) {
    const parent = node.parentNode;
    // A <template>'s content may be put anywhere, and a processor's code is not ours to touch.
    const inherited = verbatim.has(parent) || parent?.nodeName === '#document-fragment';
    if (inherited || (isElement(node) && preserves(node))) verbatim.add(node);
    const { startOffset: start, endOffset: end } = node.sourceCodeLocation ?? {};
    if (start === undefined || end === undefined || inherited) continue;
    // The space beside a server's tag may count as well.
    if (overlaps(serverTags, start - 1, end + 1)) continue;

    const written = html.slice(start, end);
    if (node.nodeName === '#comment' && written.startsWith('<!--') && !MEANINGFUL_COMMENT.test(written.slice(4, -3)))
      edits.push({ start, end, text: '' });
    // The parser joins text on both sides of `</body>`, so a text's span can hold tags and comments.
    if (node.nodeName === '#text' && !/<(?!\/(?:body|html)>)/i.test(written)) {
      const unseen = /^(?:head|html)$/.test(parent?.nodeName ?? '');
      edits.push({ start, end, text: written.replace(/[ \t\r\n\f]+/g, unseen ? '' : ' ') });
    }
  }
  if (serverTags.length) return applyEdits(html, edits);
  // The parser keeps no node for the whitespace before the head.
  return applyEdits(html, edits)
    .trim()
    .replace(/^(?:<(?:!doctype|html)\b[^>]*>\s*)+/i, (start) => start.replace(/>\s+/g, '>'));
}
