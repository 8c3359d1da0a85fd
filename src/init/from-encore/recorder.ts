import type { Mode } from '../../shared/targets';
import { serves, type Invocation } from '../read/scripts';
import type { Notes } from '../source/notes';
import type { Tree } from '../write/print';

export const ENCORE = '@symfony/webpack-encore';

export const modeOf = ({ args }: Invocation): Mode =>
  args.some((arg) => /^prod/.test(arg)) ? 'production' : 'development';

/** One call of Encore's. `args` is a list whose members know their source. */
export interface RecordedCall {
  method: string;
  args: Tree;
}

/** Stands in for Encore, so that it need not be installed. Each config that it gives holds the calls that made it. */
export function recorder(notes: Notes, run: Invocation): unknown {
  const calls: RecordedCall[] = [];
  const answers: Tree = {
    isProduction: () => modeOf(run) === 'production',
    isDev: () => modeOf(run) !== 'production',
    isDevServer: () => serves(run),
    isRuntimeEnvironmentConfigured: () => true,
    // The file may go on to change what it gets here.
    getWebpackConfig: () => ({
      ...{ encoreCalls: calls.splice(0), output: {}, optimization: {}, externals: [], plugins: [] },
      ...{ module: { rules: [] }, resolve: { alias: {}, extensions: [] }, devServer: {} },
    }),
    when(condition: unknown, then: (given: unknown) => void): unknown {
      if (typeof condition === 'function' ? condition(encore) : condition) then(encore);
      return encore;
    },
  };
  const get = (_: unknown, key: string | symbol): unknown => {
    if (typeof key === 'symbol' || key === '__esModule' || key === 'then') return undefined;
    const record = (...values: unknown[]): unknown => (
      calls.push({ method: key, args: notes.argumentsOf(values) }),
      encore
    );
    return key === 'default' ? encore : (answers[key] ?? record);
  };
  const encore: unknown = new Proxy({}, { get });
  return encore;
}
