import { join } from 'node:path';
import { createTsconfigReader } from '../../kit/tsconfig';
import { readPackage } from '../../shared/packages';
import { memo } from '../../shared/util';

const targetsIn = (value: unknown): string[] =>
  typeof value === 'string' ? [value] : Object.values(value ?? {}).flatMap(targetsIn);

/** What `#name` stands for, by the "imports" of package.json. */
function subpathImports(importer: string, request: string): string[] {
  const { folder, json } = readPackage(join(importer, '..'));
  return Object.entries((json as { imports?: object }).imports ?? {}).flatMap(([key, value]) => {
    const [start, end] = key.split('*') as [string, string?];
    const matches = end === undefined ? request === key : request.startsWith(start) && request.endsWith(end);
    const middle = request.slice(start.length, request.length - (end?.length ?? 0));
    return matches ? targetsIn(value).map((target) => join(folder, target.replace('*', middle))) : [];
  });
}

/** Gives the paths that an alias may stand for in one file. */
export function aliasReader(): (importer: string, request: string) => string[] {
  const { createPathsMatcher, parseTsconfig } = require('get-tsconfig') as typeof import('get-tsconfig');
  const read = createTsconfigReader();
  const matchers = new Map<string, ReturnType<typeof createPathsMatcher>>();
  return (importer, request) => {
    const { path } = read(importer);
    const match = path && memo(matchers, path, () => createPathsMatcher({ path, config: parseTsconfig(path) }));
    return [
      ...((match && match(request)) || []),
      ...(request.startsWith('#') ? subpathImports(importer, request) : []),
    ];
  };
}
