import { extname } from 'node:path';
import type { LoaderContext } from 'webpack';
import { inFile } from '../../engine/loader';
import { csvShape, xmlShape, type CsvOptions, type DataOptions, type XmlOptions } from '../../formats/options';
import { InputError } from '../../shared/errors';
import { callHeavy } from '../../shared/heavy';
import { assertSize } from '../../shared/limits';
import { nearest, type Check } from '../../shared/schema';
import { toModule } from '../../shared/serialize';
import { decodeText } from '../../shared/text';

/** A last word of the query that only gives the import its type. */
const MARKERS = ['csv', 'rows', 'xml'];

function fromQuery<T>(query: string, shape: Record<string, Check>): T {
  const entries = [...new URLSearchParams(query)].filter(([key]) => !MARKERS.includes(key));
  return Object.fromEntries(
    entries.map(([key, text]) => {
      const check = Object.hasOwn(shape, key) ? shape[key] : undefined;
      if (!check) {
        const guess = nearest(key, Object.keys(shape));
        throw new InputError(
          `unknown query "${key}". ${guess ? `Did you mean "${guess}"?` : `The queries are: ${Object.keys(shape).join(', ')}.`}`,
        );
      }
      const readings = [
        { '': true, true: true, false: false }[text],
        Number(text || NaN),
        text === 'tab' ? '\t' : text,
        text.split(','),
      ];
      const value = readings.find((reading) => reading !== undefined && check.accepts(reading));
      if (value === undefined) throw new InputError(`the query "${key}" must be ${check.expected}.`);
      return [key, value];
    }),
  ) as T;
}

type Format = [decode: (bytes: Buffer) => string, parse: (text: string) => unknown];

/** Each parser loads when a file first needs it. */
function formatOf(extension: string, query: string, options: DataOptions): Format {
  if (extension === '.csv' || extension === '.tsv') {
    const csv = { ...options.csv, ...fromQuery<CsvOptions>(query, csvShape) };
    const { parseCsv } = require('../../formats/csv') as typeof import('../../formats/csv');
    return [
      (bytes) =>
        decodeText(bytes, csv.encoding, 'name its encoding, as in ?encoding=windows-1252 or "data.csv.encoding"'),
      (text) => parseCsv(text, csv, extension === '.tsv' ? '\t' : ','),
    ];
  }
  if (extension === '.xml') {
    const { parseXml } = require('../../formats/xml') as typeof import('../../formats/xml');
    return [decodeText, (text) => parseXml(text, { ...options.xml, ...fromQuery<XmlOptions>(query, xmlShape) })];
  }
  if (extension === '.toml') {
    const { decodeToml, parseToml } = require('../../formats/toml') as typeof import('../../formats/toml');
    return [decodeToml, parseToml];
  }
  if (extension === '.json5')
    return [decodeText, (require('../../formats/json5') as typeof import('../../formats/json5')).parseJson5];
  return [decodeText, (require('../../formats/yaml') as typeof import('../../formats/yaml')).parseYaml];
}

export function convert(text: string, extension: string, query: string, options: DataOptions): string {
  const [, parse] = formatOf(extension, query, options);
  return toModule(parse(text));
}

export const raw = true;

export default function dataLoader(this: LoaderContext<DataOptions>, bytes: Buffer): string | Promise<string> {
  let text = '';
  const refuse = (error: unknown): never => {
    throw inFile(this, error, text);
  };
  try {
    assertSize(bytes.length);
    const settings = [extname(this.resourcePath).toLowerCase(), this.resourceQuery, this.getOptions()] as const;
    text = formatOf(...settings)[0](bytes);
    const code = callHeavy(bytes.length, __filename, convert, text, ...settings);
    return typeof code === 'string' ? code : code.catch(refuse);
  } catch (error) {
    return refuse(error);
  }
}
