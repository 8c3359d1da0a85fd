import { relativePath } from './util';

/** An error whose message says it all, so that it is shown without a stack. No subclass: webpack could not cache one. */
export function plainError(message: string): Error {
  const error = new Error(message);
  // webpack-cli prints the stack of whatever a config throws.
  error.stack = message;
  return Object.defineProperty(error, 'hideStack', { value: true, writable: true });
}

/**
 * webpack-cli loads a config by `import()`, then by `require()`, and puts any other error under a complaint about the way
 * that could not work, such as 'Unknown file extension ".ts"'. It lets one of this name through.
 */
export const asConfigError = <Thrown>(error: Thrown): Thrown =>
  Object.defineProperty(Object(error), 'name', { value: 'ValidationError', configurable: true }) as Thrown;

export interface Position {
  /** From 1. */
  line?: number;
  /** From 1. */
  column?: number;
}

/** Thrown by code that reads text and does not know which file it came from. */
export class InputError extends Error {
  constructor(
    message: string,
    readonly position: Position = {},
  ) {
    super(message);
  }
}

export const lineAt = (text: string, offset: number): number => text.slice(0, offset).split(/\r\n?|\n/).length;

const FRAME_WIDTH = 120;

export function codeFrame(text: string, { line, column }: Position): string {
  if (!line) return '';
  const first = Math.max(1, line - 2);
  const left = Math.max(0, (column ?? 0) - FRAME_WIDTH + 20);
  const width = String(line + 1).length;
  const rows = text.split(/\r\n?|\n/, line + 1).slice(first - 1);
  return rows
    .map((row, index) => {
      const here = first + index === line;
      const shown = row.slice(left, left + FRAME_WIDTH).replace(/\p{Cc}/gu, ' ');
      const pointer = here && column ? `\n  ${' '.repeat(width)} | ${' '.repeat(column - left - 1)}^` : '';
      return `\n${here ? '>' : ' '} ${String(first + index).padStart(width)} | ${shown}`.trimEnd() + pointer;
    })
    .join('');
}

/** `src/a.csv:14: cause`, followed by the lines around that place. */
export function sourceError(root: string, file: string, cause: string, position: Position = {}, text = ''): Error {
  const place = [relativePath(root, file), position.line, position.line && position.column].filter(Boolean).join(':');
  return plainError(`${place}: ${cause}${text && codeFrame(text, position)}`);
}
