import type { LoaderContext } from 'webpack';
import type { SourceMap } from '../../shared/util';
import type { Code } from './finish';

export const given = new Map<string, Code>();

/** Gives the other loaders a script as the test runner has changed it. */
export default function replace(this: LoaderContext<unknown>, code: string, map?: SourceMap): void {
  const other = given.get(this.resourcePath);
  this.cacheable(false);
  this.callback(null, other?.code ?? code, other ? (JSON.parse(other.map!) as SourceMap) : map);
}
