import { parseXml as parse, XmlElement, XmlError, XmlText } from '@rgrove/parse-xml';
import { InputError } from '../shared/errors';
import { MAX_DEPTH, tooDeep } from '../shared/limits';
import type { XmlOptions } from './options';

function convert(element: XmlElement, arrays: Set<string>, depth: number): unknown {
  if (depth >= MAX_DEPTH) throw tooDeep();
  const children = new Map<string, unknown[]>();
  let text = '';
  for (const node of element.children) {
    if (node instanceof XmlText) text += node.text;
    if (!(node instanceof XmlElement)) continue;
    if (!children.has(node.name)) children.set(node.name, []);
    children.get(node.name)!.push(convert(node, arrays, depth + 1));
  }
  const attributes = Object.entries(element.attributes).map(([name, value]) => [`@${name}`, value]);
  if (!attributes.length && !children.size) return text;
  return Object.fromEntries([
    ...attributes,
    ...[...children].map(([name, values]) => [name, values.length > 1 || arrays.has(name) ? values : values[0]]),
    // Between elements, whitespace alone is indentation.
    ...((children.size ? /[^ \t\r\n]/.test(text) : text) ? [['#text', text]] : []),
  ]);
}

export function parseXml(text: string, { arrays = [] }: XmlOptions): unknown {
  try {
    // A blank line before the declaration is a common slip of editors and templates.
    const root = parse(text.replace(/^(\s+)(<\?xml\s[^>]*>)/, '$2$1')).root!;
    return { [root.name]: convert(root, new Set(arrays), 1) };
  } catch (error) {
    if (error instanceof RangeError) throw tooDeep();
    if (!(error instanceof XmlError)) throw error;
    const cause = error.message.split('\n')[0]!.replace(/ \(line \d+, column \d+\)$/, '');
    const hint = /entity isn't defined/.test(cause)
      ? " A DTD's entities are never expanded: write the character itself, or its number."
      : '';
    throw new InputError(`${cause}.${hint}`, { line: error.line, column: error.column });
  }
}
