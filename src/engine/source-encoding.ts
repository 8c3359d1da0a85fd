import type { LoaderContext } from 'webpack';
import { isPublished, SCRIPT_FILE, STYLESHEET } from '../shared/file-types';
import { decodeText, isPlainUtf8 } from '../shared/text';
import { NODE_MODULES } from '../shared/util';
import { inFile } from './loader';

/** The files whose accents a bundler would lose in silence, if they were not saved as UTF-8. */
export const SOURCES = [SCRIPT_FILE, STYLESHEET, /\.(?:vue|json)$/i];

export function toUtf8(loader: LoaderContext<unknown>, bytes: Buffer): Buffer {
  if (isPlainUtf8(bytes) || isPublished(loader.resourcePath)) return bytes;
  try {
    return Buffer.from(decodeText(bytes));
  } catch (error) {
    // The user cannot mend a package, where a stray byte is usually in a comment.
    if (NODE_MODULES.test(loader.resourcePath)) return bytes;
    throw inFile(loader, error);
  }
}
