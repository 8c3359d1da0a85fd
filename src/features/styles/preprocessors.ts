import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { SourceSpan } from 'sass-embedded';
import type { LoaderContext } from 'webpack';
import { delegate, loaderFunction } from '../../engine/delegate';
import { compilerOf } from '../../engine/loader';
import { lineAt, plainError, sourceError } from '../../shared/errors';
import { STYLESHEET } from '../../shared/file-types';
import { assertPeers, findPeer } from '../../shared/peers';
import { isPlainUtf8 } from '../../shared/text';
import { isFile, NODE_MODULES, relativePath, toArray, type SourceMap } from '../../shared/util';
import { Deprecations } from './deprecations';
import { lookBesideSassFiles, noteLessLookups } from './lookups';
import type { LessOptions, SassOptions } from './options';
import { sassFor } from './sass-process';

type Loader = LoaderContext<unknown>;
export type Compiled = [css: string, map: SourceMap | undefined];

/** Lines and columns that a prelude added to the entry stylesheet. */
export interface Shift {
  lines: number;
  columns: number;
}

function locate(loader: Loader, shift: Shift, file: string, message: string, line: number, column: number): Error {
  if (file === loader.resourcePath) {
    line -= shift.lines;
    column -= line === 1 ? shift.columns : 0;
    if (line < 1 || column < 1)
      return sourceError(loader.rootContext, file, `${message} (in "additionalData" or the theme's prelude)`);
  }
  let text = isFile(file) ? readFileSync(file, 'utf8') : '';
  if (file.endsWith('.vue')) {
    // Lines count from the style block's opening tag.
    const index = Number(new URLSearchParams(loader.resourceQuery).get('index'));
    const block = [...text.matchAll(/^<style\b/gm)][index];
    if (block) line += text.slice(0, block.index).split('\n').length - 1;
    else text = '';
  }
  return sourceError(loader.rootContext, file, message, { line, column }, text);
}

interface SassWarning {
  span?: SourceSpan;
  stack?: string;
  deprecationType?: { id: string };
}

const fileOf = (loader: Loader, span: SourceSpan): string =>
  span.url?.protocol === 'file:' ? fileURLToPath(span.url) : loader.resourcePath;

export async function compileSass(
  loader: Loader,
  source: string,
  shift: Shift,
  indented: boolean,
  options: SassOptions,
): Promise<Compiled> {
  const { additionalData: _, sassOptions, ...own } = options;
  const given: SassOptions = { ...own, ...(sassOptions as object) };
  const at = (message: string, span: SourceSpan): Error =>
    locate(loader, shift, fileOf(loader, span), message, span.start.line + 1, span.start.column + 1);

  const deprecations = new Deprecations();
  // Sass's own `quietDeps` also silences the user's files that are reached through an alias or a load path.
  function warn(message: string, { span, stack, deprecationType }: SassWarning): void {
    const place = span ? fileOf(loader, span) : (stack?.split('\n')[0] ?? '');
    const describe = (): Error =>
      span ? at(message, span) : plainError(`${place.replace(/ (\d+:\d+).*/, ':$1')}: ${message}`);
    if (!deprecationType) loader.emitWarning(describe());
    else if (!NODE_MODULES.test(`/${place}`)) deprecations.add(deprecationType.id, describe);
  }

  const loadPaths = toArray(given.loadPaths).map((path) => resolve(loader.rootContext, path));
  const settings = {
    api: 'modern',
    implementation: sassFor(compilerOf(loader)),
    // The map says which partial each url() came from.
    sourceMap: true,
    sassOptions: {
      syntax: indented ? 'indented' : 'scss',
      verbose: true,
      logger: { warn, debug: (message: string) => loader.getLogger('sass').info(message) },
      ...given,
      // Compressed output would start with a BOM, and would lose the comments that css-loader reads.
      style: 'expanded',
      charset: false,
      loadPaths,
    },
  };
  const compiled = await delegate<Compiled>(loader, loaderFunction('sass-loader'), settings, source).catch(
    (error: Error) => {
      const { span, sassMessage } = (error.cause ?? error) as { span?: SourceSpan; sassMessage?: string };
      throw span && sassMessage ? at(sassMessage, span) : error;
    },
  );
  lookBesideSassFiles(loader, loadPaths);
  for (const warning of deprecations.warnings()) loader.emitWarning(warning);
  return compiled;
}

export async function compileLess(
  loader: Loader,
  source: string,
  shift: Shift,
  options: LessOptions,
): Promise<Compiled> {
  const root = loader.rootContext;
  assertPeers(root, relativePath(root, loader.resourcePath), ['less', 'less-loader']);
  const { additionalData: _, lessOptions, ...own } = options;
  const given = { ...own, ...(lessOptions as object) } as { paths?: string[]; plugins?: object[] };
  const paths = toArray(given.paths).map((path) => resolve(root, path));
  const plugins = [...toArray(given.plugins), noteLessLookups(loader, paths)];
  const settings = {
    implementation: findPeer(root, 'less'),
    sourceMap: true,
    // Less would rewrite every url(), even one that only exists beside the entry.
    lessOptions: { relativeUrls: false, ...given, paths, plugins },
  };
  const compiled = await delegate<Compiled>(
    loader,
    loaderFunction(findPeer(root, 'less-loader')!),
    settings,
    source,
  ).catch((error: Error) => {
    const { filename, line, column, message } = (error.cause ?? error) as Error & {
      filename?: string;
      line?: number;
      column?: number;
    };
    throw filename && line ? locate(loader, shift, resolve(filename), message, line, (column ?? 0) + 1) : error;
  });
  if (compiled[0].includes('\ufffd')) refuseMisreadPartials(loader);
  return compiled;
}

/** Less reads every partial as UTF-8 and, unlike Sass, does not say when one is not. */
function refuseMisreadPartials(loader: Loader): void {
  for (const file of loader.getDependencies()) {
    if (file === loader.resourcePath || NODE_MODULES.test(file) || !STYLESHEET.test(file) || !isFile(file)) continue;
    const bytes = readFileSync(file);
    if (isPlainUtf8(bytes)) continue;
    const text = bytes.toString();
    const line = lineAt(text, text.indexOf('\ufffd'));
    throw sourceError(loader.rootContext, file, 'this file is not UTF-8. Save it as UTF-8.', { line }, text);
  }
}
