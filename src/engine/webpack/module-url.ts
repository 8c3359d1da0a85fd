import type { Compiler, javascript } from 'webpack';
import { replaceSourceUrls, runningUrl } from '../running-url';

interface ParserOptions {
  importMeta?: boolean | string | { url?: boolean };
}

/**
 * Has `import.meta.url` tell where the code runs. webpack writes the source's path into the bundle, which is wrong on any
 * other machine, and makes the bytes depend on the folder.
 */
export class ModuleUrlPlugin {
  apply(compiler: Compiler): void {
    const { ConstDependency } = compiler.webpack.dependencies;
    const handle = (parser: javascript.JavascriptParser, { importMeta }: ParserOptions): void => {
      if (importMeta === false || (typeof importMeta === 'object' && importMeta.url === false)) return;
      parser.hooks.expression.for('import.meta.url').tap('PrefabModuleUrl', (expression) => {
        const code = runningUrl(compiler);
        parser.state.module.addPresentationalDependency(new ConstDependency(code, expression.range!));
        return true;
      });
    };
    replaceSourceUrls(compiler);
    // By now a DefinePlugin of the user's has gone first, and webpack's own handling is still to come.
    compiler.hooks.environment.tap('PrefabModuleUrl', () =>
      compiler.hooks.compilation.tap('PrefabModuleUrl', (_compilation, { normalModuleFactory }) => {
        for (const type of ['javascript/auto', 'javascript/esm'] as const)
          normalModuleFactory.hooks.parser.for(type).tap('PrefabModuleUrl', handle);
      }),
    );
  }
}
