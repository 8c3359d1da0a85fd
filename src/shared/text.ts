import { isUtf8 } from 'node:buffer';
import { InputError, lineAt } from './errors';

/**
 * What an XML declaration or a stylesheet's `@charset` names. A file that can declare itself in ASCII is not UTF-16, whatever
 * it says.
 */
const DECLARED = /^(?:\s*<\?xml[^>]*\sencoding\s*=\s*["']|@charset ")(?!utf-?16|(?:us-)?ascii)([\w.:-]+)/i;

/** UTF-16 without a byte order mark can be valid UTF-8 too. */
export const isPlainUtf8 = (bytes: Buffer): boolean => bytes[0] !== 0 && bytes[1] !== 0 && isUtf8(bytes);

/** A byte order mark decides, else the given or declared encoding, else UTF-8. `cure` is another way than to save it anew. */
export function decodeText(bytes: Buffer, given?: string, cure = ''): string {
  // The Encoding Standard's decoder. Node 20's own reads Windows-1252 as Latin-1, and misreads Korean and Big5 text.
  const { TextDecoder, getBOMEncoding } =
    require('@exodus/bytes/encoding.js') as typeof import('@exodus/bytes/encoding.js');
  const encoding = getBOMEncoding(bytes) ?? given ?? DECLARED.exec(bytes.toString('latin1', 0, 200))?.[1] ?? 'UTF-8';
  const advice = `Save it as UTF-8${cure && `, or ${cure}`}.`;
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    if (error instanceof RangeError) throw new InputError(`the encoding "${encoding}" is unknown. ${advice}`);
    const lossy = new TextDecoder(encoding).decode(bytes);
    throw new InputError(`this file is not valid ${encoding}. ${advice}`, {
      line: lineAt(lossy, lossy.indexOf('\ufffd')),
    });
  }
  if (text.slice(0, 2).includes('\0'))
    throw new InputError(`this file is binary, UTF-32, or UTF-16 without a byte order mark. ${advice}`, { line: 1 });
  return text;
}

/** A page declares its encoding in a `<meta>`. An editor that saves as UTF-8 leaves that standing. */
export const decodeHtml = (bytes: Buffer): string =>
  decodeText(
    bytes,
    isUtf8(bytes) ? undefined : /<meta[^>]+charset\s*=\s*["']?([\w-]+)/i.exec(bytes.toString('latin1', 0, 1024))?.[1],
    'declare its encoding with <meta charset>',
  );

export const unixLines = (text: string): string => text.replace(/\r\n?/g, '\n');
