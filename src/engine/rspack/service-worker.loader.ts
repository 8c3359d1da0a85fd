import type { LoaderContext } from 'webpack';
import { literal } from '../../shared/serialize';
import { withoutQuery, type SourceMap } from '../../shared/util';
import { moduleTypeOf } from '../loader';
import { CALLS, GAP } from '../worker-starts';

const REGISTRATION = new RegExp(
  String.raw`(${CALLS['service worker']}\s*\(${GAP}new\s+URL\s*\()(${GAP}["'\x60]([^"'\x60]+))`,
  'g',
);

/** Names a service worker's file in the one way that Rspack offers, a comment, unless the author has. */
export default function serviceWorkerLoader(
  this: LoaderContext<{ nameOf(source: string): string }>,
  source: string,
  map?: SourceMap,
): void {
  const name = (call: string, opening: string, rest: string, request: string): string =>
    call.includes('webpackEntryOptions') || !moduleTypeOf(this).startsWith('javascript')
      ? call
      : `${opening}/* webpackEntryOptions: { filename: ${literal(this.getOptions().nameOf(withoutQuery(request)))} } */${rest}`;
  this.callback(null, source.replace(REGISTRATION, name), map);
}
