import type { LoaderContext } from 'webpack';
import { PrefabError } from '../errors';
import { assertPeers } from '../project/package';
import { relativePath } from '../util';

export function pitch(this: LoaderContext<unknown>): never {
  assertPeers(this.rootContext, relativePath(this.rootContext, this.resourcePath), ['vue-loader']);
  throw new PrefabError('vue-loader was installed after webpack started. Start webpack again.');
}
