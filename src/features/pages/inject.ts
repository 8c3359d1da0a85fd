import type { HtmlTagObject } from 'html-webpack-plugin';
import { attribute, isElement, parseNodes, type Element, type Node } from '../../markup/dom';
import { blank, findServerTags, overlaps, withoutServerTags } from '../../markup/server-tags';
import { escapeHtml } from '../../shared/escape';
import { applyEdits, type Edit } from '../../shared/util';
import { NONCE_NOTE } from './entry-tags';

function render({ tagName, attributes, innerHTML = '', voidTag }: HtmlTagObject, nonce: string): string {
  const written = Object.entries(attributes).flatMap(([name, value]) => {
    if (value === true) return ` ${name}`;
    return typeof value === 'string' ? ` ${name}="${escapeHtml(value)}"` : [];
  });
  return `<${tagName}${written.join('')}${tagName === 'meta' ? '' : nonce}>${voidTag ? '' : `${innerHTML}</${tagName}>`}`;
}

const endOfLast = (nodes: Node[]): number | undefined =>
  nodes.findLast((node) => node.sourceCodeLocation)?.sourceCodeLocation?.endOffset;

/**
 * Puts tags at the end of the head and the body, which a valid page need not spell out. html-webpack-plugin's own
 * search for `</head>` can land in a script or a comment, or before the doctype.
 */
export function injectTags(
  page: string,
  headTags: HtmlTagObject[],
  bodyTags: HtmlTagObject[],
  title: string | undefined,
): string {
  const nonce = NONCE_NOTE.exec(page)?.[1] ?? '';
  const html = page.replace(new RegExp(NONCE_NOTE, 'g'), '');
  const serverTags = findServerTags(html);
  const nodes = parseNodes(blank(html, serverTags, ' '));
  const elements = nodes.filter(isElement);
  const find = (name: string): Element | undefined => elements.find((element) => element.tagName === name);
  const [root, head, body] = [find('html')!, find('head')!, find('body')];
  const doctype = nodes.find((node) => node.nodeName === '#documentType');

  const headStart =
    head.sourceCodeLocation?.startTag?.endOffset ??
    root.sourceCodeLocation?.startTag?.endOffset ??
    doctype?.sourceCodeLocation?.endOffset ??
    0;
  const headEnd = head.sourceCodeLocation?.endTag?.startOffset ?? endOfLast(head.childNodes) ?? headStart;
  const bodyEnd =
    body?.sourceCodeLocation?.endTag?.startOffset ?? root.sourceCodeLocation?.endTag?.startOffset ?? html.length;

  const edits: Edit[] = [];
  const insert = (at: number, text: string): number => edits.push({ start: at, end: at, text });
  // The page is written as UTF-8, whatever its template was saved as, and its scripts are read the same way.
  const charset = elements.find(
    (element) =>
      element.tagName === 'meta' &&
      (attribute(element, 'charset') ?? attribute(element, 'content')?.match(/charset=/i)),
  );
  const place = charset?.sourceCodeLocation;
  if (!place) insert(headStart, '<meta charset="utf-8">');
  else if (
    !/utf-?8/i.test(html.slice(place.startOffset, place.endOffset)) &&
    !overlaps(serverTags, place.startOffset, place.endOffset)
  )
    edits.push({ start: place.startOffset, end: place.endOffset, text: '<meta charset="utf-8">' });
  if (title !== undefined && !head.childNodes.some((node) => node.nodeName === 'title'))
    insert(headEnd, `<title>${escapeHtml(title)}</title>`);
  insert(headEnd, headTags.map((tag) => render(tag, nonce)).join(''));
  insert(bodyEnd, bodyTags.map((tag) => render(tag, nonce)).join(''));
  return applyEdits(html, edits);
}

/** A server's template with no head of its own, such as one that extends a layout, has no right place for tags. */
export const lacksHead = (html: string): boolean =>
  /<\?|<%|\{%|\{\{[#>]/.test(html) &&
  findServerTags(html).length > 0 &&
  !/<(?:!doctype|html|head)\b/i.test(withoutServerTags(html));
