import * as is from '../shared/schema';

/** A query sets any of these for one file: `./prices.csv?separator=;&typed`. */
export interface CsvOptions {
  /** @default detected among comma, semicolon, tab and bar */
  separator?: string;
  /** `false` gives an array per row. @default true */
  header?: boolean;
  /** Converts columns that hold only numbers or only booleans. @default false */
  typed?: boolean;
  /** How many lines stand above the header. @default detected */
  skip?: number;
  /** `'rename'` calls the second `name` column `name_2`. @default 'error' */
  duplicates?: 'error' | 'rename';
  /** @default detected among UTF-8, UTF-16 and Windows-1252 */
  encoding?: string;
}

/** A query sets this for one file: `./feed.xml?arrays=item,link`. */
export interface XmlOptions {
  /** Elements that are arrays even where there is just one. @default [] */
  arrays?: string[];
}

export interface DataOptions {
  /** For `.csv` and `.tsv`. @default {} */
  csv?: CsvOptions;
  /** @default {} */
  xml?: XmlOptions;
}

export const csvShape: is.Shape<CsvOptions> = {
  separator: is.name,
  header: is.boolean,
  typed: is.boolean,
  skip: is.range(0),
  duplicates: is.oneOf('error', 'rename'),
  encoding: is.name,
};

export const xmlShape: is.Shape<XmlOptions> = { arrays: is.arrayOf(is.name) };
