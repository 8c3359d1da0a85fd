import type { Compiler } from 'webpack';
import { toSource } from '../formats/serialize';
import type { PublicEnv } from '../project/public-env';
import { isFile } from '../util';

/** Defines `import.meta.env` and `process.env` as whole objects, and again whenever a `.env` file changes. */
export class DefineEnvPlugin {
  constructor(
    private readonly env: PublicEnv,
    private readonly processEnv: boolean,
  ) {}

  apply(compiler: Compiler): void {
    const definitions: Record<string, Record<string, string>> = {};
    const define = (): void => {
      this.env.refresh();
      const source = (value: unknown): string =>
        typeof value === 'object' && value ? `(${toSource(value)})` : toSource(value);
      const values = Object.fromEntries(
        Object.entries(this.env.current()).map(([name, value]) => [name, source(value)]),
      );
      const { nodeEnv } = compiler.options.optimization;
      definitions['import.meta.env'] = values;
      if (this.processEnv)
        definitions['process.env'] = { ...(nodeEnv ? { NODE_ENV: JSON.stringify(nodeEnv) } : {}), ...values };
    };
    compiler.hooks.compile.tap('PrefabDefine', define);
    new compiler.webpack.DefinePlugin(definitions).apply(compiler);
    compiler.hooks.thisCompilation.tap('PrefabDefine', (compilation) => {
      for (const file of this.env.files)
        (isFile(file) ? compilation.fileDependencies : compilation.missingDependencies).add(file);
    });
  }
}
