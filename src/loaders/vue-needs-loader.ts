import type { LoaderContext } from 'webpack';
import { plainError } from '../errors';
import { assertPeers } from '../project/package';
import { relativePath } from '../util';

export function pitch(this: LoaderContext<unknown>): never {
  assertPeers(this.rootContext, relativePath(this.rootContext, this.resourcePath), ['vue-loader']);
  throw plainError('vue-loader was installed after webpack started. Start webpack again.');
}
