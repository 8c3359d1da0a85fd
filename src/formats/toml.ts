import { parse, TomlError } from 'smol-toml';
import { InputError, lineAt } from '../shared/errors';
import { MAX_DEPTH, tooDeep } from '../shared/limits';
import { decodeText } from '../shared/text';
import { blameOddSpace } from './odd-spaces';

export function decodeToml(bytes: Buffer): string {
  const text = decodeText(bytes);
  // Among line feeds, a lone carriage return is an error.
  return text.includes('\n') ? text.replaceAll('\r\n', '\n') : text.replaceAll('\r', '\n');
}

const SKIPPED = String.raw`#.*|"""(?:[^\\]|\\[^])*?"{3,5}|'''[^]*?'{3,5}|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'`;
const TIME = String.raw`\d\d:\d\d(?::\d\d(?:\.\d+)?)?`;
const DATES = new RegExp(
  String.raw`${SKIPPED}|(?<=[=,[\s])(?:(\d{4}-\d\d-\d\d)(?:[Tt ](${TIME})([Zz]|[+-]\d\d:\d\d)?)?|(${TIME}))(?=[ \t]*(?:[\n,\]}#]|$))`,
  'g',
);

function exists(date = '2000-01-01', time = '00:00'): boolean {
  const parsed = new Date(`${date}T00:00:00Z`);
  const [hour = 0, minute = 0, second = 0] = time.split(':').map(Number);
  return (
    !Number.isNaN(parsed.getTime()) && parsed.toISOString().startsWith(date) && hour < 24 && minute < 60 && second < 61
  );
}

/** Turns each date without an offset into a string, digit for digit. The parser would also make 30 February March. */
const quoteLocalDates = (text: string): string =>
  text.replace(DATES, (match, date?: string, time?: string, zone?: string, bareTime?: string, offset = 0) => {
    if (!date && !bareTime) return match;
    const tableName =
      /^[ \t]*\[+[ \t]*$/.test(text.slice(text.lastIndexOf('\n', offset) + 1, offset).slice(0, 50)) &&
      text[offset + match.length] === ']';
    if (!exists(date, time ?? bareTime) && !tableName) {
      throw new InputError(`${match} is not a date or time that exists.`, { line: lineAt(text, offset) });
    }
    return zone ? match : `"${bareTime ?? (time ? `${date}T${time}` : date)}"`;
  });

export function parseToml(text: string): unknown {
  try {
    return parse(/\d[-:]\d/.test(text) ? quoteLocalDates(text) : text, {
      integersAsBigInt: 'asNeeded',
      maxDepth: MAX_DEPTH,
    });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    if (error.message.includes('excessively nested')) throw tooDeep();
    const cause = `${error.message.split('\n')[0]!.replace('Invalid TOML document: ', '')}.`;
    throw blameOddSpace(text, new InputError(cause, { line: error.line, column: error.column }));
  }
}
