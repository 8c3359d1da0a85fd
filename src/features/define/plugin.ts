import type { Compiler } from 'webpack';
import type { Definitions } from '../../engine/types';
import { addError, engineOf } from '../../kit/compilation';
import type { PublicEnv } from '../../kit/project';
import { toSource } from '../../shared/serialize';
import { isFile } from '../../shared/util';
import { findPrivateReads } from './private-reads';

const toCode = (value: unknown): string =>
  typeof value === 'object' && value ? `(${toSource(value)})` : toSource(value);

/** What another plugin defines is left to it. If that is the whole object, these go in one by one. */
function membersOf(object: string, values: Record<string, string>, whole: boolean, taken: Set<string>): Definitions {
  const free = Object.entries(values).filter(([name]) => !taken.has(`${object}.${name}`));
  if (whole && !taken.has(object)) return { [object]: Object.fromEntries(free) };
  return Object.fromEntries(free.map(([name, value]) => [`${object}.${name}`, value]));
}

/** Defines `import.meta.env` and `process.env` as whole objects, and again whenever a `.env` file changes. */
export class DefineEnvPlugin {
  constructor(
    private readonly env: PublicEnv,
    private readonly processEnv: boolean,
  ) {}

  apply(compiler: Compiler): void {
    /** The expressions that would be undefined, though `.env` sets their variable. */
    let hidden: string[] = [];
    compiler.hooks.compile.tap('PrefabDefine', this.env.refresh);
    engineOf(compiler).define(
      compiler,
      (taken) => {
        const values = Object.fromEntries(
          Object.entries(this.env.current()).map(([name, value]) => [name, toCode(value)]),
        );
        const { nodeEnv } = compiler.options.optimization;
        // A merged `target` can make a server of an app, and a server has a process.env of its own.
        const server = compiler.platform.node === true && compiler.platform.browser !== true;
        if (server) values.SSR = 'true';
        const objects = [
          'import.meta.env',
          ...(this.processEnv && !server && !taken.has('process.env') ? ['process.env'] : []),
        ];
        hidden = objects.flatMap((object) => this.env.privateNames().map((name) => `${object}.${name}`));
        const withMode = { ...(nodeEnv ? { NODE_ENV: JSON.stringify(nodeEnv) } : {}), ...values };
        return {
          ...membersOf('import.meta.env', values, true, taken),
          ...(this.processEnv && membersOf('process.env', withMode, !server, taken)),
        };
      },
      (name) => this.env.prefixes.some((prefix) => name.startsWith(prefix)),
    );
    compiler.hooks.thisCompilation.tap('PrefabDefine', (compilation) => {
      for (const file of this.env.files)
        (isFile(file) ? compilation.fileDependencies : compilation.missingDependencies).add(file);
      // On Rspack, a hook that is given the modules costs time for each of them.
      compilation.hooks.seal.tap('PrefabDefine', () => {
        const defined = engineOf(compiler).definedNames(compilation);
        const undefinedReads = hidden.filter((code) => !defined.has(code));
        const warnings = [...this.env.warnings(), ...findPrivateReads(compilation, undefinedReads, this.env.prefixes)];
        for (const warning of warnings) addError(compilation, warning, 'warnings');
      });
    });
  }
}
