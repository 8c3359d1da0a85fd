import type { Tree } from '../write/print';
import type { Notes } from '../source/notes';

/** One call of a builder's method. `args` is a list whose members know their source. */
export interface RecordedCall {
  method: string;
  args: Tree;
}

/**
 * Stands in for a builder such as Encore, so that it need not be installed, and notes what it is told in `calls`.
 * `answers` gives the methods that do more than return the builder.
 */
export function recorder(notes: Notes, calls: RecordedCall[], answers: (builder: unknown) => Tree): unknown {
  const record =
    (method: string) =>
    (...values: unknown[]): unknown => {
      calls.push({ method, args: notes.argumentsOf(values) });
      return builder;
    };
  const when = (condition: unknown, then: (given: unknown) => void): unknown => {
    if (typeof condition === 'function' ? condition(builder) : condition) then(builder);
    return builder;
  };
  const get = (_: unknown, key: string | symbol): unknown => {
    if (typeof key === 'symbol' || key === '__esModule') return undefined;
    const answer = ({ when, default: builder, ...answers(builder) } as Tree)[key];
    return answer ?? (key === 'then' ? undefined : record(key));
  };
  const builder: unknown = new Proxy({}, { get });
  return builder;
}
