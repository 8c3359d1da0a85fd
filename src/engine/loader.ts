import type { AssetInfo, Compilation, Compiler, LoaderContext, sources } from 'webpack';
import { InputError, sourceError } from '../shared/errors';
import { unescapeRequest, type SourceMap } from '../shared/util';
import { bundlerOf } from './right-bundler';

/** The file being loaded, through webpack's file system, where a plugin may keep files. */
export const readResource = (loader: LoaderContext<unknown>): Promise<Buffer> =>
  new Promise((done, fail) =>
    loader.fs.readFile(loader.resourcePath, (error, bytes) =>
      error ? fail(error) : done(Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes!)),
    ),
  );

/** Gives an `InputError` the name of the file being loaded, and a frame from its text. */
export function inFile(loader: LoaderContext<unknown>, error: unknown, text = ''): unknown {
  return error instanceof InputError
    ? sourceError(loader.rootContext, loader.resourcePath, error.message, error.position, text)
    : error;
}

// Both engines give a loader these, though neither promises to.
export const compilerOf = (loader: LoaderContext<unknown>): Compiler => loader._compiler!.root;
export const compilationOf = (loader: LoaderContext<unknown>): Compilation => loader._compilation!;
export const moduleTypeOf = (loader: LoaderContext<unknown>): string => loader._module?.type ?? '';

/** Rspack's own `emitFile` takes no source map as an object. */
export function emitFile(
  loader: LoaderContext<unknown>,
  name: string,
  content: string | Buffer,
  map: SourceMap | undefined,
  info: AssetInfo,
): void {
  const compiler = compilerOf(loader);
  if (!map || bundlerOf(compiler) === 'webpack') return loader.emitFile(name, content, map as never, info);
  const module = loader._module as unknown as { emitFile(name: string, source: sources.Source, info: AssetInfo): void };
  module.emitFile(name, new compiler.webpack.sources.SourceMapSource(content, name, map), info);
}

/** A request with loaders, from the file being loaded. A `#` in the folder's own path is escaped there as it is in the request. */
export function fromHere({ utils, context }: LoaderContext<unknown>, request: string): string {
  const escape = /[\0\u200b](?=#)/.exec(request)?.[0] ?? '';
  return utils.contextify(unescapeRequest(context).replaceAll('#', `${escape}#`), request);
}
