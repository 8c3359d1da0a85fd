import type { Options as SwcOptions } from '@swc/core';
import type { LoaderContext } from 'webpack';
import { inFile } from '../../engine/loader';
import { isPublished } from '../../shared/file-types';
import { overlay } from '../../shared/overlay';
import type { SourceMap } from '../../shared/util';
import { DECORATOR, lowerDecorators } from './decorators';
import { fileOptions, type SwcLoaderOptions } from './file-options';
import { loadSwc } from './load-swc';
import { NEWER_SYNTAX } from './newer-syntax';
import { needsClassicJsx, readSwcError } from './swc-errors';

type SwcLoader = LoaderContext<SwcLoaderOptions>;

const { transform } = loadSwc();
const CLASSIC_JSX: SwcOptions = { jsc: { transform: { react: { runtime: 'classic' } } } };

async function compile(
  loader: SwcLoader,
  given: string,
  inputMap: object | string | undefined,
): Promise<[string, string | undefined]> {
  const usual = fileOptions(loader, loader.getOptions(), inputMap);
  const lowered = await lowerDecorators(loader, given, usual.jsc!.transform!);
  const [source, settings] = lowered
    ? [lowered[0], fileOptions(loader, loader.getOptions(), lowered[1])]
    : [given, usual];
  const { code, map } = await transform(source, settings)
    .catch((error: unknown) => {
      if (!needsClassicJsx(error)) throw error;
      return transform(source, overlay<SwcOptions>(settings, CLASSIC_JSX));
    })
    .catch((error: unknown) => {
      const problem = readSwcError(error);
      throw problem ? inFile(loader, problem, source) : error;
    });
  return [code, map];
}

/**
 * A module's hash covers its map, and a Vue script's map holds the whole file. So under hot reload the rest is blanked,
 * or an edit to the template would count as one to the script, and reset the component's state.
 */
function parseMap(loader: SwcLoader, json: string): SourceMap {
  const map = JSON.parse(json) as SourceMap & { sourcesContent?: string[] };
  if (!loader.hot || !loader.resourceQuery.startsWith('?vue&type=script')) return map;
  const scriptsOnly = (text: string): string => text.replace(/(<script\b[^]*?<\/script>)|[^\n]/g, '$1').trimEnd();
  return { ...map, sourcesContent: map.sourcesContent?.map(scriptsOnly) } as SourceMap;
}

export default function swcLoader(this: SwcLoader, source: string, inputMap?: object | string): void {
  const done = this.async();
  const mayPass = this.getOptions().onlyNewerSyntax && isPublished(this.resourcePath);
  if (mayPass && !NEWER_SYNTAX.test(source) && !DECORATOR.test(source))
    return done(null, source, inputMap as SourceMap);
  compile(this, source, inputMap).then(([code, map]) => done(null, code, map && parseMap(this, map)), done);
}
