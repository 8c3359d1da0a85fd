import { extname } from 'node:path';
import type { Options as SwcOptions } from '@swc/core';
import type { LoaderContext } from 'webpack';
import { compilationOf, moduleTypeOf } from '../../engine/loader';
import { SCRIPT_FILE } from '../../shared/file-types';
import { overlay } from '../../shared/overlay';
import { memo, NODE_MODULES, relativePath } from '../../shared/util';
import { swcOptions } from './swc-options';
import { createTsconfigReader } from '../../kit/tsconfig';

export interface SwcLoaderOptions {
  targets: Record<string, string>;
  development: boolean;
  /** The version to inject polyfills from. */
  coreJs?: string;
  coreJsFolder?: string;
  /** Whether the Fast Refresh runtime is there. */
  refresh?: boolean;
  overrides?: object;
  /** Whether a published script is left alone unless it may hold newer syntax. */
  onlyNewerSyntax?: boolean;
}

type Loader = LoaderContext<unknown>;

const BLOCK_LANGUAGE = /[?&](?:lang=(\w+)|(ts)=true)/;
const readers = new WeakMap<object, ReturnType<typeof createTsconfigReader>>();

const asJson = (map: object | string): string => (typeof map === 'string' ? map : JSON.stringify(map));

/** The extension, or the `lang` of a Vue block. Any other language has been compiled to JavaScript or JSX by now. */
export function scriptLanguage({ resourcePath, resourceQuery }: Loader): string {
  if (SCRIPT_FILE.test(resourcePath)) return extname(resourcePath).slice(1).toLowerCase();
  if (!resourcePath.endsWith('.vue')) return 'jsx';
  const [, lang, ts] = BLOCK_LANGUAGE.exec(resourceQuery) ?? [];
  return lang ?? ts ?? 'js';
}

/** SWC's options for the file being loaded, by its language and its tsconfig. */
export function fileOptions(
  loader: Loader,
  { targets, development, coreJs, refresh, overrides }: SwcLoaderOptions,
  inputMap?: object | string,
): SwcOptions {
  const file = loader.resourcePath;
  const installed = NODE_MODULES.test(file);
  const tsconfig = installed ? undefined : memo(readers, compilationOf(loader), createTsconfigReader)(file);
  tsconfig?.files.forEach((path) => loader.addDependency(path));
  tsconfig?.missing?.forEach((path) => loader.addMissingDependency(path));

  const language = scriptLanguage(loader);
  const options = swcOptions({
    language,
    esm: /^m/.test(language) || moduleTypeOf(loader) === 'javascript/esm',
    development,
    refresh: Boolean(refresh) && !installed && SCRIPT_FILE.test(loader.resource),
    targets,
    coreJs,
    tsconfig: tsconfig?.options ?? {},
  });
  return {
    ...(overrides ? overlay<SwcOptions>(options, overrides) : options),
    // Relative, since development JSX writes it into the code.
    filename: relativePath(loader.rootContext, file),
    sourceFileName: file,
    sourceMaps: Boolean(loader.sourceMap),
    inputSourceMap: loader.sourceMap && inputMap ? asJson(inputMap) : false,
  };
}
