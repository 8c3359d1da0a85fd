import type { LoaderContext } from 'webpack';
import { plainError } from '../../shared/errors';
import { assertPeers } from '../../shared/peers';
import { relativePath } from '../../shared/util';

export function pitch(this: LoaderContext<unknown>): never {
  assertPeers(this.rootContext, relativePath(this.rootContext, this.resourcePath), ['vue-loader', 'vue']);
  throw plainError('vue-loader was installed after webpack started. Start webpack again.');
}
