import { defineFragment } from '../../kit/fragment';
import * as is from '../../shared/schema';
import { TypeCheckPlugin } from './plugin';

export interface TypeCheckOptions {
  /** Relative to `root`. @default the nearest tsconfig.json */
  tsconfig?: string;
  /** Globs of files whose errors do not count, relative to `root`. @default [] */
  ignore?: string[];
  /** With `warning`, a type error does not fail the build. @default 'error' */
  level?: 'error' | 'warning';
}

export const typeCheck = defineFragment<TypeCheckOptions & { ignore: string[] }>({
  name: 'typeCheck',
  schema: is.options<TypeCheckOptions>({
    tsconfig: is.name,
    ignore: is.arrayOf(is.name),
    level: is.oneOf('error', 'warning'),
  }),
  defaults: { ignore: [] },
  config: ({ tsconfig, ignore, level }, { root, cacheFolder }) => ({
    plugins: [new TypeCheckPlugin({ root, cacheFolder, tsconfig, ignore, onlyWarns: level === 'warning' })],
  }),
});
