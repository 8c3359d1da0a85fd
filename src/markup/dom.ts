import { parse, type DefaultTreeAdapterMap } from 'parse5';

export type Element = DefaultTreeAdapterMap['element'];
export type Node = DefaultTreeAdapterMap['childNode'];

/** Every node in document order, with its place in the text. Without scripting, `<noscript>` holds elements too. */
export function parseNodes(html: string): Node[] {
  const nodes: Node[] = [];
  const pending = parse(html, { sourceCodeLocationInfo: true, scriptingEnabled: false }).childNodes.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    nodes.push(node);
    const holder = 'content' in node ? node.content : node;
    const children = 'childNodes' in holder ? holder.childNodes : [];
    for (const child of children.toReversed()) pending.push(child);
  }
  return nodes;
}

export const isElement = (node: object | null): node is Element => node !== null && 'tagName' in node;

export const parseElements = (html: string): Element[] => parseNodes(html).filter(isElement);

export const attribute = (element: Element, name: string): string | undefined =>
  element.attrs.find((attr) => attr.name === name)?.value;
