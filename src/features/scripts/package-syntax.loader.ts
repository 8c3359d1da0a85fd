import type { LoaderContext } from 'webpack';
import type { SourceMap } from '../../shared/util';
import { DECORATOR, lowerDecorators } from './decorators';
import { loadSwc } from './load-swc';
import { USING } from './newer-syntax';

type Code = [code: string, map?: SourceMap];

export const CANNOT_WAIT = new RegExp(`${DECORATOR.source}|${USING.source}`, 'm');

async function lower(loader: LoaderContext<unknown>, ...given: Code): Promise<Code> {
  const [code, map] = (await lowerDecorators(loader, given[0], {})) ?? given;
  if (!USING.test(code)) return [code, map];
  const result = await loadSwc().transform(code, {
    ...{ filename: loader.resourcePath, swcrc: false, configFile: false, isModule: 'unknown' },
    ...{ sourceMaps: loader.sourceMap, inputSourceMap: map ? JSON.stringify(map) : false },
    jsc: {
      target: 'es2022',
      parser: { syntax: 'ecmascript', explicitResourceManagement: true },
      experimental: { keepImportAttributes: true },
    },
  });
  return [result.code, result.map ? (JSON.parse(result.map) as SourceMap) : undefined];
}

/** For a package that is not compiled. The bundlers cannot parse decorators, and the minifier cannot parse `using`. */
export default function packageSyntax(this: LoaderContext<unknown>, source: string, map?: SourceMap): void {
  if (!CANNOT_WAIT.test(source)) return this.callback(null, source, map);
  const done = this.async();
  lower(this, source, map).then((result) => done(null, ...result), done);
}
