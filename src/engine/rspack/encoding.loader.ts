import type { LoaderContext } from 'webpack';
import { moduleTypeOf } from '../loader';
import { toUtf8 } from '../source-encoding';

export const raw = true;

/** Converts a source that was not saved as UTF-8, unless the next loader or an asset wants its bytes. */
export default function encodingLoader(this: LoaderContext<unknown>, bytes: Buffer): Buffer {
  const next = this.loaders[this.loaderIndex - 1];
  return moduleTypeOf(this).startsWith('asset') || next?.raw ? bytes : toUtf8(this, bytes);
}
