import type { Options } from '@swc/core';
import { loadSwc } from '../../features/scripts/load-swc';

export interface Code {
  code: string;
  map?: string;
}

/** Writes the constants into a compiled file. */
export function finish(
  { code, map }: Code,
  filename: string,
  replacements: Record<string, string>,
  commonJs = false,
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
      },
    },
  } as Options);
  return { code: result.code, map: result.map };
}
