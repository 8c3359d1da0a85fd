import { defineFragment } from '../../kit/fragment';
import { projectOf } from '../../kit/project';
import * as is from '../../shared/schema';
import type { DefineOptions } from './options';
import { DefineEnvPlugin } from './plugin';

const prefix = is.where(
  'a prefix that is not empty (or every secret would be published)',
  (value) => typeof value === 'string' && value.trim() !== '',
);

export const define = defineFragment<DefineOptions>({
  name: 'define',
  schema: is.options<DefineOptions>({
    prefix: is.either(prefix, is.arrayOf(prefix)),
    files: is.arrayOf(is.name),
    values: is.recordOf(
      is.where(
        'a value that can be written into the bundle',
        (value) =>
          typeof value !== 'symbol' && !(value instanceof Map || value instanceof Set || value instanceof RegExp),
      ),
    ),
  }),
  defaults: { prefix: 'PUBLIC_' },
  // A server reads process.env when it runs, and a library leaves it to its consumer.
  config: (_, context) => ({ plugins: [new DefineEnvPlugin(projectOf(context).publicEnv, context.kind === 'app')] }),
});
