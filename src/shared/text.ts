import { isUtf8 } from 'node:buffer';
import { InputError, lineAt } from './errors';

/** What an XML declaration or a stylesheet's `@charset` names. */
const DECLARED = /^(?:\s*<\?xml[^>]*\sencoding\s*=\s*["']|@charset ")([\w.:-]+)/i;
/** An editor that saves in another encoding leaves these standing, so they say nothing. */
const USUAL_LABEL = /^utf-?(?:8|16)|ascii$/i;
/** Lower-case accents and typographic marks in UTF-8, which no Windows-1252 text would spell. */
const UTF8_SEQUENCE = /[\xc3-\xc5][\xa0-\xbf]|\xe2\x80[\x80-\xbf]/;

/** UTF-16 by its mark or its zero bytes; UTF-8 by its mark; else as given or declared; else UTF-8, or Windows-1252. */
function encodingOf(bytes: Buffer, given: string | undefined): string {
  const [a, b, c, d] = bytes;
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && !d)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && !c)) return 'utf-16be';
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8';
  const declared = DECLARED.exec(bytes.toString('latin1', 0, 200))?.[1];
  if (given || (declared && !USUAL_LABEL.test(declared))) return given ?? declared!;
  return isUtf8(bytes) || UTF8_SEQUENCE.test(bytes.toString('latin1')) ? 'utf-8' : 'windows-1252';
}

/** UTF-16 without a byte order mark can be valid UTF-8 too. */
export const isPlainUtf8 = (bytes: Buffer): boolean => bytes[0] !== 0 && bytes[1] !== 0 && isUtf8(bytes);

/** Reads text as people save it, and refuses what is not text in that encoding. */
export function decodeText(bytes: Buffer, given?: string): string {
  // The Encoding Standard's decoder. Node 20's own reads Windows-1252 as Latin-1, and misreads Korean and Big5 text.
  const { TextDecoder } = require('@exodus/bytes/encoding.js') as typeof globalThis;
  const encoding = encodingOf(bytes, given);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    if (error instanceof RangeError) throw new InputError(`the encoding "${encoding}" is unknown. Save it as UTF-8.`);
    if (encoding !== 'utf-8') throw new InputError(`this file is not valid ${encoding}. Save it as UTF-8.`);
    const lossy = bytes.toString();
    const line = lineAt(lossy, lossy.indexOf('\ufffd'));
    if (!lossy.includes('\0'))
      throw new InputError('this file mixes UTF-8 with another encoding. Save it as UTF-8.', { line });
    text = lossy;
  }
  if (text.includes('\0') && !isUtf8(bytes))
    throw new InputError('this is a binary file, not text, or it is UTF-32. Export it again as text, in UTF-8.');
  return text;
}

export const unixLines = (text: string): string => text.replace(/\r\n?/g, '\n');
