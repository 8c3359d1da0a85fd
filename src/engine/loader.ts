import type { Compilation, Compiler, LoaderContext } from 'webpack';
import { InputError, sourceError } from '../shared/errors';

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
