import type { LoaderContext } from 'webpack';
import { inFile } from '../../engine/loader';
import { literal } from '../../shared/serialize';
import { decodeText } from '../../shared/text';

export const raw = true;

/** webpack's own `asset/source` would read UTF-16 and Windows-1252 as UTF-8, and keep a byte order mark. */
export default function textLoader(this: LoaderContext<unknown>, bytes: Buffer): string {
  try {
    return `module.exports = ${literal(decodeText(bytes))};`;
  } catch (error) {
    throw inFile(this, error);
  }
}
