import type { Compilation, Compiler } from 'webpack';
import { namesIn } from '../definitions';
import type { Definitions } from '../types';

export const definedNames = (compilation: Compilation): Set<string> =>
  new Set(namesIn(compilation.compiler.webpack.DefinePlugin.getCompilationHooks(compilation).definitions.call({})));

/**
 * DefinePlugin reads its object anew for each compilation, and rebuilds the modules whose values changed. Ours comes after
 * those that the user's plugins apply, to see what they have taken, and before webpack's own.
 */
export function define(compiler: Compiler, read: (taken: Set<string>) => Definitions): void {
  const { DefinePlugin } = compiler.webpack;
  const definitions: Definitions = {};
  compiler.hooks.environment.tap('PrefabDefine', () => {
    compiler.hooks.compilation.tap('PrefabDefine', (compilation) => {
      if (compilation.compiler !== compiler) return;
      const taken = definedNames(compilation);
      if (compiler.options.dotenv) taken.add('import.meta.env');
      for (const name of Object.keys(definitions)) delete definitions[name];
      Object.assign(definitions, read(taken));
    });
    new DefinePlugin(definitions).apply(compiler);
  });
}
