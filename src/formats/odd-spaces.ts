import { InputError, lineAt } from '../shared/errors';

/** They come from web pages and word processors, and look like any other space. */
const ODD_SPACE = /[\u00a0\u2000-\u200a\u202f\u3000]/;
/** In the indentation before a key or a dash, or right after a key's colon or a dash. */
const IN_YAML_STRUCTURE = new RegExp(
  String.raw`^ *(?:${ODD_SPACE.source}\s*(?:-\s|[\w-]+:)|(?:- +)?[\w-]+:${ODD_SPACE.source}|-${ODD_SPACE.source}).*`,
  'gm',
);

function named(text: string, line: number): InputError | undefined {
  const found = ODD_SPACE.exec(text.split(/\r\n?|\n/)[line - 1] ?? '');
  if (!found) return undefined;
  const { 0: space, index } = found;
  const code = `U+${space.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
  const name = space === '\u00a0' || space === '\u202f' ? 'a no-break space' : 'a special space';
  return new InputError(`this line has ${name} (${code}), which does not count as a space here. Type a plain one.`, {
    line,
    column: index + 1,
  });
}

/** A parser's error, or else the odd space on its line or the one above that is likely to have caused it. */
export function blameOddSpace(text: string, error: InputError): InputError {
  const { line = 0 } = error.position;
  const odd = named(text, line) ?? named(text, line - 1);
  return odd ? new InputError(`${odd.message} The parser says: ${error.message}`, odd.position) : error;
}

/** YAML takes such a space for part of a word, so the file may parse and mean something else. */
export function refuseOddStructure(text: string, documents: unknown[]): void {
  if (!ODD_SPACE.test(text)) return;
  const isMisread = (value: unknown, line: string): boolean => {
    // A block of text may hold anything. A plain value that begins with the line has swallowed a key or a dash.
    if (typeof value === 'string') return !value.includes('\n') && value.startsWith(line.replace(/^- +/, ''));
    if (typeof value !== 'object' || value === null) return false;
    return Object.entries(value).some(
      ([key, item]) => (ODD_SPACE.test(key) && line.includes(key.trim())) || isMisread(item, line),
    );
  };
  for (const { 0: line, index } of text.matchAll(IN_YAML_STRUCTURE))
    if (isMisread(documents, line.trim())) throw named(text, lineAt(text, index))!;
}
