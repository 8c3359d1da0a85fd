// Types that a library's declarations name, and that its consumer has not got: its own globals, and those of a package that it bundles.

import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import type { Compiler } from 'webpack';
import { engineOf } from '../../kit/compilation';
import { packageNameOf, runtimeDependencies, type PackageJson } from '../../shared/packages';

export const DECLARATION_FILE = /\.d\.[cm]?ts$/;
/** `a.d.ts` describes `a.ts`. */
export const scriptOf = (declarations: string): string => declarations.replace(/\.d(?=\.[cm]?ts$)/, '');

const MODULE = /^(?:import|export)\b/m;
const DECLARED_NAME =
  /(?<=^[ \t]*(?:declare )?(?:abstract )?(?:interface|type|class|enum|namespace|const|let|var|function) +)[\w$]+/gm;

/** The files among these that declare global names, each with a pattern for those names. */
export function globalsIn(files: string[]): [file: string, names: RegExp][] {
  return files
    .filter((file) => DECLARATION_FILE.test(file))
    .flatMap((file): [string, RegExp][] => {
      const text = readFileSync(file, 'utf8').replace(/^declare module ["'][^]*?^\}/gm, '');
      const global = MODULE.test(text) ? (/^declare global[^]*?^\}/m.exec(text)?.[0] ?? '') : text;
      const names = global.replace(/declare global *\{/, '\n').match(DECLARED_NAME);
      return names ? [[file, new RegExp(`(?<![\\w$.])(?:${names.join('|').replaceAll('$', '\\$')})(?![\\w$])`)]] : [];
    });
}

const typesPackage = (request: string): string => `@types/${request.replace(/^@([^/]+)\//, '$1__')}`;

/** Gives the places where the declarations of a bundled package may be, and none for a package that a consumer gets. */
export function bundledTypes(compiler: Compiler, json: PackageJson): (importer: string, request: string) => string[] {
  const installed = runtimeDependencies(json);
  const resolver = compiler.resolverFactory.get('normal', {
    conditionNames: ['types', 'import', 'default'],
    mainFields: ['types', 'typings', 'main'],
    extensions: ['.d.ts', '.js'],
    aliasFields: [],
    ...(engineOf(compiler).name === 'webpack' && { useSyncFileSystemCalls: true, cache: false }),
  });
  function resolve(importer: string, request: string): string | [] {
    try {
      return resolver.resolveSync({}, dirname(importer), request) || [];
    } catch {
      return [];
    }
  }
  return (importer, request) => {
    const name = packageNameOf(request);
    if (
      !name ||
      isBuiltin(request) ||
      name === json.name ||
      installed.includes(name) ||
      installed.includes(typesPackage(name))
    )
      return [];
    return [request, typesPackage(request)].flatMap((each) => resolve(importer, each)).map(scriptOf);
  };
}
