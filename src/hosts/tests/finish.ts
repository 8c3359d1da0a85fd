import type { Options } from '@swc/core';
import { loadSwc } from '../../features/scripts/load-swc';

export interface Code {
  code: string;
  map?: string;
}

/** How SWC defines an export: by its name, or in a loop. */
const EXPORT =
  /(Object\.defineProperty\((exports|target), ("(?:[^"\\]|\\.)*"|name), \{\s*enumerable: true,)(?=\s*get)/g;

/** Lets `jest.spyOn` and an assignment replace an export, as they can after Babel. Lines stay as they are. */
const withReplaceableExports = (code: string): string =>
  code.replace(
    EXPORT,
    '$1 configurable: true, set: ((key) => (value) => Object.defineProperty($2, key, { value, writable: true }))($3),',
  );

/** Writes the constants into a compiled file. For Jest it becomes CommonJS, with `jest.mock` before its imports. */
export function finish(
  { code, map }: Code,
  filename: string,
  { commonJs, replacements }: { commonJs: boolean; replacements: Record<string, string> },
): Code {
  const result = loadSwc().transformSync(code, {
    ...{
      filename,
      swcrc: false,
      configFile: false,
      isModule: 'unknown',
      sourceMaps: true,
      inputSourceMap: map ?? false,
    },
    ...(commonJs && { module: { type: 'commonjs' } }),
    jsc: {
      target: 'esnext',
      parser: { syntax: 'ecmascript', allowReturnOutsideFunction: true },
      transform: {
        optimizer: { simplify: false, globals: { vars: replacements, envs: [] } },
        // The switch that @swc/jest sets.
        hidden: { jest: commonJs },
      },
    },
  } as Options);
  return { code: commonJs ? withReplaceableExports(result.code) : result.code, map: result.map };
}
