import type { LoaderContext } from 'webpack';
import type { SourceMap } from '../../shared/util';
import { toUtf8 } from '../source-encoding';
import { respell } from './respell';

export const raw = true;

/** Does the work of the encoding loader, the respelling one, and the one that its options name. */
export default function rareScript(this: LoaderContext<{ next: string }>, bytes: Buffer, map?: SourceMap): void {
  const next = require(this.getOptions().next) as { default(code: string, map?: SourceMap): void };
  const code = new TextDecoder().decode(toUtf8(this, bytes));
  next.default.call(this, respell(code, this.resourcePath), map);
}
