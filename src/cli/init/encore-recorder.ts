import type { Mode } from '../../shared/targets';
import { originKey, type Notes } from './origins';
import type { Tree } from './print';

/** One call of a method of Encore's. `args` is a list whose members know their origin. */
export interface EncoreCall {
  method: string;
  args: Tree;
}

/** Stands in for Encore, so that it need not be installed, and notes what it is told. */
export function recordEncore(notes: Notes, mode: Mode, calls: EncoreCall[]): unknown {
  const answers: Tree = {
    isProduction: () => mode === 'production',
    isDev: () => mode !== 'production',
    isDevServer: () => mode !== 'production',
    isRuntimeEnvironmentConfigured: () => true,
    when(condition: unknown, then: (encore: unknown) => void) {
      if (typeof condition === 'function' ? condition(encore) : condition) then(encore);
      return encore;
    },
    // The file may go on to change what it gets here.
    getWebpackConfig: () => ({
      encoreCalls: calls.splice(0),
      output: {},
      optimization: {},
      externals: [],
      plugins: [],
      module: { rules: [] },
      resolve: { alias: {}, extensions: [] },
      devServer: {},
    }),
  };
  const record =
    (method: string) =>
    (...values: unknown[]): unknown => {
      const origins = notes.args.slice(-50);
      const args: Record<string | symbol, unknown> = { ...(values as object) };
      values.forEach((value, index) => {
        args[originKey(index)] = origins.findLast(
          (each) => Object.is(each.value, value) && each.origin.path.key === index,
        )?.origin;
      });
      calls.push({ method, args });
      return encore;
    };
  const get = (_: unknown, key: string | symbol): unknown => {
    if (typeof key === 'symbol' || key === 'then' || key === '__esModule') return undefined;
    return key === 'default' ? encore : (answers[key] ?? record(key));
  };
  const encore: unknown = new Proxy({}, { get });
  return encore;
}
