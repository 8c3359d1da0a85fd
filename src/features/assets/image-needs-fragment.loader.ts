import type { LoaderContext } from 'webpack';
import { sourceError } from '../../shared/errors';

export function pitch(this: LoaderContext<unknown>): never {
  throw sourceError(
    this.rootContext,
    this.resourcePath,
    `${this.resourceQuery} needs the "images" fragment. Switch it on: createConfig({ images: true }).`,
  );
}
