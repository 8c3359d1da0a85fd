import { defineFragment } from '../fragment';
import * as is from '../options/schema';
import { DefineEnvPlugin } from '../plugins/define-env';

export interface DefineOptions {
  /** Only variables whose names start with this reach the bundle. @default 'PUBLIC_' */
  prefix?: string;
  /** Constants, as values and not as code: `{ VERSION: '1.2' }` gives `import.meta.env.VERSION`. @default {} */
  values?: Record<string, unknown>;
}

export const define = defineFragment<DefineOptions>()({
  shape: {
    prefix: is.where(
      'a prefix that is not empty (or every secret would be published)',
      (value) => typeof value === 'string' && value.trim() !== '',
    ),
    values: is.recordOf(
      is.where(
        'a value that can be written into the bundle',
        (value) =>
          !['function', 'symbol'].includes(typeof value) &&
          !(value instanceof Map || value instanceof Set || value instanceof RegExp),
      ),
    ),
  },
  defaults: { prefix: 'PUBLIC_' },
  // A server reads process.env when it runs, and a library leaves it to its consumer.
  config: (_, { publicEnv, kind }) => ({ plugins: [new DefineEnvPlugin(publicEnv, kind === 'app')] }),
});
