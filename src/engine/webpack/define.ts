import type { Compiler } from 'webpack';
import { isPlainObject } from '../../shared/schema';
import type { Definitions } from '../types';
import { pluginsNamed } from './plugins';

export function definedNames(compiler: Compiler): Set<string> {
  const names = (definitions: object): string[] =>
    Object.entries(definitions).flatMap(([name, value]) => [
      name,
      ...(isPlainObject(value) ? Object.keys(value).map((member) => `${name}.${member}`) : []),
    ]);
  const plugins = pluginsNamed(compiler, 'DefinePlugin') as { definitions: object }[];
  return new Set(plugins.flatMap(({ definitions }) => names(definitions)));
}

/** DefinePlugin reads its object anew for each compilation, and rebuilds the modules whose values changed. */
export function define(compiler: Compiler, read: () => Definitions): void {
  const definitions: Definitions = {};
  compiler.hooks.compile.tap('PrefabDefine', () => {
    for (const name of Object.keys(definitions)) delete definitions[name];
    Object.assign(definitions, read());
  });
  new compiler.webpack.DefinePlugin(definitions).apply(compiler);
}
