import { parse } from 'csv-parse/sync';
import { InputError } from '../shared/errors';

export const isBlank = (cells: string[]): boolean => cells.every((cell) => cell.trim() === '');

/** The number of cells up to the last one that holds something. */
export const filledWidth = (cells: string[]): number => cells.findLastIndex((cell) => cell.trim() !== '') + 1;

const QUOTED = /"[^"]*"/g;
const SAMPLE_LENGTH = 65_536;

/** Whether a space follows each separator, as people type it, in most of the first lines and in the header. */
function isSpaced(text: string, separator: string): boolean {
  const lines = text
    .slice(0, SAMPLE_LENGTH)
    .replace(QUOTED, '""')
    .split(/[\r\n]+/, SAMPLE_ROWS)
    .filter((line) => line.trim());
  // One word above such lines is the header of a list of names like `Smith, Anna`. More words are a title.
  if (!lines[0]?.includes(separator) && !/\s/.test(lines[0] ?? '')) return false;
  const rows = lines.filter((line) => line.includes(separator));
  const spaced = rows.map(
    (line) =>
      line
        .split(separator)
        .slice(1)
        .every((cell) => !cell || cell.startsWith(' ')) && line.includes(`${separator} `),
  );
  return separator !== '\t' && spaced[0] === true && spaced.filter(Boolean).length > rows.length / 2;
}

export const parserOptions = (text: string, separator: string): object => ({
  ltrim: isSpaced(text, separator),
  delimiter: separator,
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_column_count: true,
  // As in `5" nail`, which spreadsheets read as text.
  relax_quotes: true,
});

const SAMPLE_ROWS = 100;
const MAX_TITLE_ROWS = 10;
const SEPARATORS = [',', ';', '\t', '|'];
const isNumber = (cell: string): boolean => /^\s*[-+]?[\d.,]+\s*$/.test(cell);

/**
 * How many of these rows, blank ones aside, are a title above the header. A title fills only its first cell, and is
 * followed by a row of names and then by data. A one-column list with commas in its values must not pass for one.
 */
export function countTitleRows(rows: string[][]): number {
  const count = rows.slice(0, MAX_TITLE_ROWS + 1).findIndex((cells) => filledWidth(cells) > 1);
  if (count <= 0) return 0;
  const [header, ...data] = rows.slice(count, count + SAMPLE_ROWS) as [string[], ...string[][]];
  const names = header.slice(0, filledWidth(header));
  const padded = rows[0]!.length > 1;
  const likeNames =
    !isNumber(names[0]!) &&
    (names.length > 2 || !isNumber(names[1]!)) &&
    names.slice(1).every((name) => name.trim() !== '');
  const likeProse = !padded && !/\s/.test(rows[0]![0]!) && names.slice(1).every((name) => name.startsWith(' '));
  const wide = data.filter((cells) => cells.length > 1).length;
  return likeNames && !likeProse && wide > data.length / 2 ? count : 0;
}

/** How well a separator explains the first rows: the share of them that are as wide as the header. */
function score(sample: string, separator: string, truncated: boolean): { fit: number; width: number } {
  const options = { ...parserOptions(sample, separator), to: SAMPLE_ROWS, skip_records_with_error: true };
  const all = (parse(sample, options) as string[][]).filter((cells) => !isBlank(cells));
  const titles = countTitleRows(all);
  // Split at its decimal commas, `name;price` above `tea;1,50` would pass for a title above a header.
  const widthBy = (other: string, row: number): number => all[row]!.join(separator).split(other).length;
  const isHeader = (other: string): boolean =>
    other !== separator && widthBy(other, titles - 1) > 1 && widthBy(other, titles - 1) === widthBy(other, titles);
  if (titles && all[titles - 1]!.length === 1 && SEPARATORS.some(isHeader)) return { fit: 0, width: 0 };
  const rows = all.slice(titles, truncated && all.length > 2 ? -1 : undefined);
  const width = rows[0]?.length ?? 0;
  // Quotes that end up inside cells show that the file was split in the wrong places.
  const sound = (cells: string[]): boolean =>
    cells.length === width && !cells.some((cell) => /^"|"[,;\t|]"|^[^"]*[,;\t|]"/.test(cell));
  return { fit: width > 1 ? Math.max(rows.filter(sound).length / rows.length, 0.001) : 0, width };
}

export function detectSeparator(text: string, usual: string): string {
  const sample = text.slice(0, SAMPLE_LENGTH);
  const present = SEPARATORS.filter((separator) => sample.includes(separator));
  if (present.every((separator) => separator === usual)) return usual;
  const ranked = present
    .map((separator) => ({ separator, ...score(sample, separator, sample.length < text.length) }))
    .filter(({ fit }) => fit > 0)
    .sort((a, b) => b.fit - a.fit || b.width - a.width);
  const [best] = ranked;
  if (!best) return usual;

  const tied = ranked.filter(({ fit }) => fit === best.fit).map(({ separator }) => separator);
  if (usual === '\t' && ranked.some(({ separator }) => separator === usual)) return usual;
  // Text has commas and bars in it far more often than tabs.
  if (tied.includes('\t')) return '\t';
  const [first, second] = ranked.filter(
    ({ fit, separator }) => fit === best.fit && (separator !== '|' || tied.length === 1),
  );
  if (second?.width === first!.width) {
    throw new InputError(
      `both "${first!.separator}" and "${second.separator}" could be the separator. Say which, with ?separator= or "data.csv.separator".`,
      { line: 1 },
    );
  }
  return first!.separator;
}
