import { extname } from 'node:path';
import type { Options as SwcOptions } from '@swc/core';
import type { LoaderContext } from 'webpack';
import { compilationOf, inFile, moduleTypeOf } from '../../engine/loader';
import { SCRIPT_FILE } from '../../shared/file-types';
import { overlay } from '../../shared/overlay';
import { memo, NODE_MODULES, relativePath, type SourceMap } from '../../shared/util';
import { loadSwc } from './load-swc';
import { needsClassicJsx, readSwcError } from './swc-errors';
import { swcOptions } from './swc-options';
import { createTsconfigReader } from './tsconfig';

export interface SwcLoaderOptions {
  targets: Record<string, string>;
  development: boolean;
  /** The version to inject polyfills from. */
  coreJs?: string;
  /** Whether the Fast Refresh runtime is there. */
  refresh?: boolean;
  overrides?: object;
}

type SwcLoader = LoaderContext<SwcLoaderOptions>;

const { transform } = loadSwc();
const CLASSIC_JSX: SwcOptions = { jsc: { transform: { react: { runtime: 'classic' } } } };
const readers = new WeakMap<object, ReturnType<typeof createTsconfigReader>>();

const asJson = (map: object | string): string => (typeof map === 'string' ? map : JSON.stringify(map));

async function compile(
  loader: SwcLoader,
  source: string,
  inputMap: object | string | undefined,
): Promise<[string, string | undefined]> {
  const { targets, development, coreJs, refresh, overrides } = loader.getOptions();
  const file = loader.resourcePath;
  const installed = NODE_MODULES.test(file);
  const tsconfig = installed ? undefined : memo(readers, compilationOf(loader), createTsconfigReader)(file);
  tsconfig?.files.forEach((path) => loader.addDependency(path));
  tsconfig?.missing?.forEach((path) => loader.addMissingDependency(path));

  const block = file.endsWith('.vue') && (/[?&](?:lang=(\w+)|(ts)=true)/.exec(loader.resourceQuery) ?? []);
  const language = block ? (block[1] ?? block[2] ?? 'js') : extname(file).slice(1).toLowerCase();
  const options = swcOptions({
    language,
    esm: /^m/.test(language) || moduleTypeOf(loader) === 'javascript/esm',
    development,
    refresh: Boolean(refresh) && !installed && SCRIPT_FILE.test(loader.resource),
    targets,
    coreJs,
    tsconfig: tsconfig?.options ?? {},
  });
  const settings: SwcOptions = {
    ...(overrides ? overlay<SwcOptions>(options, overrides) : options),
    // Relative, since development JSX writes it into the code.
    filename: relativePath(loader.rootContext, file),
    sourceFileName: file,
    sourceMaps: Boolean(loader.sourceMap),
    inputSourceMap: loader.sourceMap && inputMap ? asJson(inputMap) : false,
  };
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
  compile(this, source, inputMap).then(([code, map]) => done(null, code, map && parseMap(this, map)), done);
}
