import type { LoaderContext } from 'webpack';
import type { SourceMap } from '../../shared/util';

export const captured: { code: string; map?: SourceMap | string } = { code: '' };

/** Takes what the other loaders made of a script, and leaves the bundler nothing to follow. */
export default function capture(this: LoaderContext<unknown>, code: string, map?: SourceMap | string): string {
  this.cacheable(false);
  Object.assign(captured, { code, map });
  return '';
}
