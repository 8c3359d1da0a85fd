import type { LoaderContext } from 'webpack';
import type { SourceMap } from '../../shared/util';
import { moduleTypeOf } from '../loader';
import { respell } from './respell';

export const raw = true;

export default function respellLoader(this: LoaderContext<unknown>, bytes: Buffer, map?: SourceMap): void {
  const isCode = moduleTypeOf(this).startsWith('javascript');
  this.callback(null, isCode ? respell(bytes.toString(), this.resourcePath) : bytes, map);
}
