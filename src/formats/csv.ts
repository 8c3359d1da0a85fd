import { CsvError, parse } from 'csv-parse/sync';
import { InputError, lineAt } from '../shared/errors';
import { Records } from '../shared/serialize';
import { countTitleRows, detectSeparator, filledWidth, isBlank, parserOptions } from './csv-layout';
import { typeColumns } from './csv-types';
import type { CsvOptions } from './options';

interface Table {
  rows: string[][];
  /** The line on which a row starts. Only errors ask, so it is counted on demand. */
  lineOf(row: string[]): number;
}

function readRows(text: string, separator: string, skipped: number): Table {
  const options = parserOptions(text, separator);
  const countLines = (rows: string[][]): number =>
    rows.reduce((lines, cells) => lines + lineAt(cells.join(' '), Infinity), skipped + 1);
  let all: string[][];
  try {
    all = parse(text, options) as string[][];
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // In a tab-separated file, quotes are usually just text.
    if (separator === '\t') all = parse(text, { ...options, quote: false }) as string[][];
    else {
      const before = Number(error.records)
        ? (parse(text, { ...options, to: Number(error.records) }) as string[][])
        : [];
      throw new InputError(
        'a quote in this row is never closed. Close it, and double any quote inside a quoted cell.',
        { line: countLines(before) },
      );
    }
  }
  return { rows: all.filter((cells) => !isBlank(cells)), lineOf: (row) => countLines(all.slice(0, all.indexOf(row))) };
}

function columnNames(
  header: string[],
  width: number,
  line: () => number,
  duplicates: CsvOptions['duplicates'],
): string[] {
  const written = header.slice(0, width).map((name) => name.trim());
  const taken = new Set<string>();
  const reserved = new Set(written);
  return written.map((name) => {
    let unique = name;
    if (taken.has(name) && duplicates !== 'rename') {
      const cause = name ? `two columns are called "${name}"` : 'two columns have no name';
      throw new InputError(
        `${cause}. Rename one, or import with ?duplicates=rename ("data.csv.duplicates") or ?header=false.`,
        { line: line() },
      );
    }
    for (let count = 2; taken.has(unique) || (unique !== name && reserved.has(unique)); count++)
      unique = `${name}_${count}`;
    taken.add(unique);
    return unique;
  });
}

/** Takes off the lines that `skip` names and Excel's `sep=;` line. */
function readPreamble(text: string, skip = 0): { body: string; lines: number; separator?: string } {
  const [declaration = '', separator] = /^\s*"?sep=(.)"?[,;\t]*(?:\r\n?|\n|$)/i.exec(text) ?? [];
  let body = text.slice(declaration.length);
  for (let line = 0; line < skip && body; line++) body = body.replace(/^[^\r\n]*(?:\r\n?|\n|$)/, '');
  return { body, lines: lineAt(declaration, Infinity) - 1 + skip, separator };
}

export function parseCsv(text: string, options: CsvOptions, usualSeparator: string): unknown[] | Records {
  const preamble = readPreamble(text, options.skip);
  const separator = options.separator ?? preamble.separator ?? detectSeparator(preamble.body, usualSeparator);
  const { rows, lineOf } = readRows(preamble.body, separator, preamble.lines);
  if (options.header === false) {
    if (options.typed) typeColumns(rows, separator);
    return rows;
  }

  const [header, ...data] = rows.slice(options.skip === undefined ? countTitleRows(rows) : 0);
  if (!header) return [];
  // Spreadsheets pad rows with separators; a column that is empty from top to bottom at the end is such padding.
  let width = filledWidth(header);
  for (const cells of data) {
    const filled = filledWidth(cells);
    if (filled > header.length) {
      const mark = { ',': 'a comma', ';': 'a semicolon', '\t': 'a tab' }[separator] ?? `"${separator}"`;
      throw new InputError(
        `this row has ${filled} cells, but the header has ${header.length}. Quote a cell that contains ${mark}. ` +
          'If the header or the separator was misjudged, import with ?skip=, ?separator= or ?header=false.',
        { line: lineOf(cells) },
      );
    }
    width = Math.max(width, filled);
  }
  const names = columnNames(header, width, () => lineOf(header), options.duplicates);
  const padded: unknown[][] = data.map((cells) =>
    cells.length >= width ? cells : names.map((_, column) => cells[column] ?? ''),
  );
  if (options.typed) typeColumns(padded, separator);
  return new Records(names, padded);
}
