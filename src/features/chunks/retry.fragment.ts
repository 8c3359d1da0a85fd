import type { Compiler } from 'webpack';
import { runFirst } from '../../kit/compilation';
import { defineFragment } from '../../kit/fragment';

export const retry = defineFragment({
  name: 'retry',
  config: (_, { kind }) => ({
    plugins:
      kind === 'app' ? [{ apply: (compiler: Compiler) => runFirst(compiler, require.resolve('./retry-client')) }] : [],
  }),
});
