import type { LoaderContext } from 'webpack';
import { toArray } from '../shared/util';

type LoaderFunction = (this: LoaderContext<unknown>, ...input: unknown[]) => unknown;

/** Runs another loader's function as if it had been configured with these options, and gives what it calls back with. */
export function delegate<Result extends unknown[] = [string]>(
  loader: LoaderContext<unknown>,
  run: LoaderFunction,
  options: object,
  input: string | unknown[],
  overrides: object = {},
): Promise<Result> {
  return new Promise((done, fail) => {
    const callback = (error: Error | null, ...result: Result): void => (error ? fail(error) : done(result));
    const own = Object.getOwnPropertyDescriptors({ getOptions: () => options, async: () => callback, ...overrides });
    Promise.resolve(run.call(Object.create(loader, own) as LoaderContext<unknown>, ...toArray(input))).catch(fail);
  });
}

export function loaderFunction(path: string): LoaderFunction & { pitch: LoaderFunction } {
  const module = require(path) as { default?: unknown };
  return (module.default ?? module) as ReturnType<typeof loaderFunction>;
}
