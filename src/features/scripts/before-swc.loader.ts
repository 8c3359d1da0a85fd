import type { LoaderContext } from 'webpack';
import type { SourceMap } from '../../shared/util';
import { ACCESSOR, DECORATOR, lowerDecorators } from './decorators';
import { fileOptions, type SwcLoaderOptions } from './file-options';
import { loadSwc } from './load-swc';
import { needsClassicJsx } from './swc-errors';

type Code = [code: string, map?: SourceMap];

/** SWC reads one only where it starts a line of a comment. */
const PRAGMA = /@jsx(?<=(?:^|[*/])[ \t]*@jsx)(?:Frag)?\s/m;

export const MAY_NEED_PREPARING = new RegExp([PRAGMA, ACCESSOR, DECORATOR].map(({ source }) => source).join('|'), 'm');

async function prepare(loader: LoaderContext<SwcLoaderOptions>, ...given: Code): Promise<Code> {
  const options = fileOptions(loader, loader.getOptions());
  const [code, map] = (await lowerDecorators(loader, given[0], options.jsc!.transform!)) ?? given;
  // That SWC cannot try twice, so a file that names its JSX factory has to ask for the classic runtime.
  const classic =
    PRAGMA.test(code) &&
    (await loadSwc()
      .transform(code, options)
      .then(() => false, needsClassicJsx));
  return [classic ? code.replace(PRAGMA, '@jsxRuntime classic $&') : code, map];
}

/** Before a bundler's own SWC: does what our script loader does around its call. */
export default function beforeSwc(this: LoaderContext<SwcLoaderOptions>, source: string, map?: SourceMap): void {
  const done = this.async();
  prepare(this, source, map).then((result) => done(null, ...result), done);
}
