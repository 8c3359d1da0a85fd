import { randomUUID } from 'node:crypto';
import { parse } from 'json5';
import { InputError } from '../shared/errors';
import { tooDeep } from '../shared/limits';

const LONG_INTEGER =
  /\/\/.*|\/\*[^]*?\*\/|"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'|(?<![\w$.+-])([-+]?)([1-9]\d{15,}|0[xX][\da-fA-F]{14,})(?![\w$.])/g;

export function parseJson5(text: string): unknown {
  try {
    const value: unknown = parse(text);
    if (!/[\da-f]{14}/i.test(text)) return value;
    // The parser would round an integer past 2^53, so those cross it as marked strings.
    const mark = randomUUID();
    const marked = text.replace(LONG_INTEGER, (match, sign?: string, digits?: string) =>
      digits && !Number.isSafeInteger(Number(digits)) ? `"${mark}${sign === '-' ? '-' : ''}${BigInt(digits)}"` : match,
    );
    const revive = (_: string, item: unknown): unknown =>
      typeof item === 'string' && item.startsWith(mark) ? BigInt(item.slice(mark.length)) : item;
    return marked === text ? value : parse(marked, revive);
  } catch (error) {
    if (error instanceof RangeError) throw tooDeep();
    const { message, lineNumber, columnNumber } = error as Error & { lineNumber?: number; columnNumber?: number };
    throw new InputError(`${message.replace(/^JSON5: | at \d+:\d+$/g, '')}.`, {
      line: lineNumber,
      column: columnNumber,
    });
  }
}
