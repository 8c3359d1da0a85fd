import { dirname, extname, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Options as SwcOptions } from '@swc/core';
import type { LoaderContext } from 'webpack';
import { sourceError } from '../../shared/errors';
import { overlay } from '../../shared/overlay';
import { memo, NODE_MODULES, relativePath, type SourceMap } from '../../shared/util';
import { loadSwc } from './load-swc';
import { swcOptions } from './swc-options';
import { createTsconfigReader } from './tsconfig';

export interface SwcLoaderOptions {
  targets: Record<string, string>;
  development: boolean;
  coreJs?: { version: string; folder: string };
  overrides?: object;
}

/** The `react` fragment sets `prefabRefresh` where it provides the Fast Refresh runtime. */
export type SwcLoader = LoaderContext<SwcLoaderOptions> & { prefabRefresh?: boolean };

const { transform } = loadSwc();
const HELPERS = dirname(require.resolve('@swc/helpers/package.json'));
const CLASSIC_JSX: SwcOptions = { jsc: { transform: { react: { runtime: 'classic' } } } };
const readers = new WeakMap<object, ReturnType<typeof createTsconfigReader>>();

/** SWC's imports name packages that the project need not depend on, so they are pointed at the right copies. */
function pinImports(loader: SwcLoader, code: string, coreJs: string | undefined): string {
  const request = (path: string): string => JSON.stringify(loader.utils.contextify(loader.context, path));
  return code.replace(
    /(from |import |require\()["'](?:@swc\/helpers\/_\/(\w+)|core-js\/(modules\/[\w.-]+\.js))["']/g,
    (match, before: string, helper?: string, polyfill?: string) => {
      if (!helper) return coreJs ? before + request(join(coreJs, polyfill!)) : match;
      return before + request(join(HELPERS, before === 'require(' ? `cjs/${helper}.cjs` : `esm/${helper}.js`));
    },
  );
}

/** SWC reports an error as a drawing: the cause, then numbered lines with a pointer under one of them. */
function syntaxError(loader: SwcLoader, error: unknown, source: string): unknown {
  const report = stripVTControlCharacters(String((error as Error).message ?? error));
  const cause = /^\s*[x×] (.+)/m.exec(report)?.[1];
  const pointed = /^\s*(\d+) [|│] .*\n\s*[:·] ( *)[\^|─┬▲]/m.exec(report);
  const line = pointed?.[1] ?? /\[.*:(\d+):\d+\]/.exec(report)?.[1] ?? /^\s*(\d+) [|│]/m.exec(report)?.[1];
  if (!cause) return error;
  const position = { line: line ? Number(line) : undefined, column: pointed ? pointed[2]!.length + 1 : undefined };
  return sourceError(loader.rootContext, loader.resourcePath, cause, position, source);
}

async function compile(
  loader: SwcLoader,
  source: string,
  inputMap: object | string | undefined,
): Promise<[string, string | undefined]> {
  const { targets, development, coreJs, overrides } = loader.getOptions();
  const file = loader.resourcePath;
  const installed = NODE_MODULES.test(file);
  const tsconfig = installed ? undefined : memo(readers, loader._compilation ?? loader, createTsconfigReader)(file);
  tsconfig?.files.forEach((path) => loader.addDependency(path));
  tsconfig?.missing?.forEach((path) => loader.addMissingDependency(path));

  const block = file.endsWith('.vue') && (/[?&](?:lang=(\w+)|(ts)=true)/.exec(loader.resourceQuery) ?? []);
  const language = block ? (block[1] ?? block[2] ?? 'js') : extname(file).slice(1).toLowerCase();
  const options = swcOptions({
    language,
    esm: /^m/.test(language) || loader._module?.type === 'javascript/esm',
    development,
    refresh: Boolean(loader.prefabRefresh) && !installed && !block,
    targets,
    coreJs: coreJs?.version,
    tsconfig: tsconfig?.options ?? {},
  });
  const settings: SwcOptions = {
    ...(overrides ? overlay<SwcOptions>(options, overrides) : options),
    // Relative, since development JSX writes it into the code.
    filename: relativePath(loader.rootContext, file),
    sourceFileName: file,
    sourceMaps: Boolean(loader.sourceMap),
    inputSourceMap:
      loader.sourceMap && inputMap ? (typeof inputMap === 'string' ? inputMap : JSON.stringify(inputMap)) : false,
  };
  const { code, map } = await transform(source, settings)
    .catch((error: unknown) => {
      // A `@jsx` or `@jsxFrag` comment names a factory, which only the classic runtime has.
      if (!/pragma\w* cannot be set when runtime is automatic/.test(String(error))) throw error;
      return transform(source, overlay<SwcOptions>(settings, CLASSIC_JSX));
    })
    .catch((error: unknown) => {
      throw syntaxError(loader, error, source);
    });
  return [coreJs || code.includes('@swc/helpers') ? pinImports(loader, code, coreJs?.folder) : code, map];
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
