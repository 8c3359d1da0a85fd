import type { Compiler } from 'webpack';
import type { Definitions, Engine } from '../../engine/types';
import type { PublicEnv } from '../../kit/project';
import { toSource } from '../../shared/serialize';
import { isFile } from '../../shared/util';

/** Defines `import.meta.env` and `process.env` as whole objects, and again whenever a `.env` file changes. */
export class DefineEnvPlugin {
  constructor(
    private readonly env: PublicEnv,
    private readonly processEnv: boolean,
    private readonly engine: Engine,
  ) {}

  apply(compiler: Compiler): void {
    let definitions: Definitions;
    const taken = this.engine.definedNames(compiler);
    /** What a DefinePlugin of the user's names is left to it. If that is the whole object, these go in one by one. */
    const add = (object: string, values: Record<string, string>, whole: boolean): void => {
      const free = Object.entries(values).filter(([name]) => !taken.has(`${object}.${name}`));
      if (whole && !taken.has(object)) definitions[object] = Object.fromEntries(free);
      else for (const [name, value] of free) definitions[`${object}.${name}`] = value;
    };
    this.engine.define(compiler, () => {
      this.env.refresh();
      const source = (value: unknown): string =>
        typeof value === 'object' && value ? `(${toSource(value)})` : toSource(value);
      const values = Object.fromEntries(
        Object.entries(this.env.current()).map(([name, value]) => [name, source(value)]),
      );
      const { nodeEnv } = compiler.options.optimization;
      // A merged `target` can make a server of an app, and a server has a process.env of its own.
      const server = compiler.platform.node === true && compiler.platform.browser !== true;
      if (server) values.SSR = 'true';
      definitions = {};
      add('import.meta.env', values, true);
      if (this.processEnv)
        add('process.env', { ...(nodeEnv ? { NODE_ENV: JSON.stringify(nodeEnv) } : {}), ...values }, !server);
      return definitions;
    });
    compiler.hooks.thisCompilation.tap('PrefabDefine', (compilation) => {
      for (const file of this.env.files)
        (isFile(file) ? compilation.fileDependencies : compilation.missingDependencies).add(file);
    });
  }
}
