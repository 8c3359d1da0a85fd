import { defineFragment } from '../../kit/fragment';
import * as is from '../../shared/schema';
import type { DefineOptions } from './options';
import { DefineEnvPlugin } from './plugin';

const prefix = is.where(
  'a prefix that is not empty (or every secret would be published)',
  (value) => typeof value === 'string' && value.trim() !== '',
);

export const define = defineFragment<DefineOptions>()({
  shape: {
    prefix: is.either(prefix, is.arrayOf(prefix)),
    files: is.arrayOf(is.name),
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
  config: (_, { publicEnv, kind, engine }) => ({ plugins: [new DefineEnvPlugin(publicEnv, kind === 'app', engine)] }),
});
