import type { LoaderContext } from 'webpack';
import type { SourceMap } from '../../shared/util';
import { fileOptions, type SwcLoaderOptions } from './file-options';
import { loadSwc } from './load-swc';
import { needsClassicJsx } from './swc-errors';

export const PRAGMA = /@jsx(?:Frag)?\s/;

/** Before a bundler's own SWC, which cannot try twice: has a file that names its JSX factory ask for the classic runtime. */
export default function jsxPragma(this: LoaderContext<SwcLoaderOptions>, source: string, map?: SourceMap): void {
  const done = this.async();
  void loadSwc()
    .transform(source, fileOptions(this, this.getOptions()))
    .then(() => false, needsClassicJsx)
    .then((classic) => done(null, classic ? source.replace(PRAGMA, '@jsxRuntime classic $&') : source, map));
}
