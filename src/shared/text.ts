import { isUtf8 } from 'node:buffer';
import { InputError, lineAt } from './errors';

/** Windows-1252's own characters, from 0x80. Node 20's TextDecoder reads this encoding as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

const windows1252 = (bytes: Buffer): string =>
  bytes.toString('latin1').replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252[char.charCodeAt(0) - 0x80]!);

function decodeAs(label: string, bytes: Buffer): string {
  try {
    const decoder = new TextDecoder(label, { fatal: true });
    return decoder.encoding === 'windows-1252' ? windows1252(bytes) : decoder.decode(bytes);
  } catch (error) {
    const cause =
      error instanceof RangeError ? `the encoding "${label}" is unknown` : `this file is not valid ${label}`;
    throw new InputError(`${cause}. Save it as UTF-8.`);
  }
}

/** UTF-16 by its byte order mark, or by the zero bytes that its ASCII characters have. */
export function sniffUtf16(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  const [a, b, c, d] = bytes;
  if (a === 0xff && b === 0xfe && c === 0 && d === 0) throw new InputError('this file is UTF-32. Save it as UTF-8.');
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && !d)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && !c)) return 'utf-16be';
  return undefined;
}

/** UTF-16 without a byte order mark can be valid UTF-8 too. */
export const isPlainUtf8 = (bytes: Buffer): boolean => bytes[0] !== 0 && bytes[1] !== 0 && isUtf8(bytes);

const hasUtf8Mark = (bytes: Buffer): boolean => bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;

/** Reads text as people save it: UTF-8 or UTF-16, with or without a mark; else as declared; else Windows-1252. */
export function decodeText(bytes: Buffer, declared?: string): string {
  const marked = sniffUtf16(bytes) ?? (hasUtf8Mark(bytes) ? 'utf-8' : undefined);
  if (marked ?? declared) return decodeAs((marked ?? declared)!, bytes);
  if (isUtf8(bytes)) return bytes.toString();

  const raw = bytes.toString('latin1');
  if (raw.includes('\0')) throw new InputError('this is a binary file, not text. Export it again as text, in UTF-8.');
  // Lower-case accents and typographic marks in UTF-8, which no Windows-1252 text would spell.
  if (/[\xc3-\xc5][\xa0-\xbf]|\xe2\x80[\x80-\xbf]/.test(raw)) {
    const lossy = bytes.toString();
    throw new InputError('this file mixes UTF-8 with another encoding. Save it as UTF-8.', {
      line: lineAt(lossy, lossy.indexOf('\ufffd')),
    });
  }
  return windows1252(bytes);
}

export const unixLines = (text: string): string => text.replace(/\r\n?/g, '\n');
