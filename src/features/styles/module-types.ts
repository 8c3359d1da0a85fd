import { readFileSync, writeFileSync } from 'node:fs';
import type { Compiler, NormalModule } from 'webpack';
import { engineOf } from '../../kit/compilation';
import { CSS_MODULE } from '../../shared/file-types';
import { isFile, NODE_MODULES, unescapeRequest } from '../../shared/util';

function declaration(names: string[]): string {
  const keys = names.includes('_default') ? [...names, 'default'] : names;
  return [
    '// Generated from the stylesheet by webpack-prefab.',
    'declare const classes: {',
    ...keys.map((name) => `  readonly ${JSON.stringify(name)}: string;`),
    '};',
    'export default classes;',
    ...names
      .filter((name) => /^[a-z_$][\w$]*$/i.test(name))
      .map((name) => `declare const $${name}: string;\nexport { $${name} as ${name} };`),
    '',
  ].join('\n');
}

/** Writes a declaration beside each CSS module. No module depends on it, so writing it starts no rebuild. */
export class CssModuleTypesPlugin {
  apply(compiler: Compiler): void {
    compiler.hooks.thisCompilation.tap('PrefabCssModuleTypes', (compilation) => {
      compilation.hooks.seal.tap('PrefabCssModuleTypes', () => {
        for (const module of compilation.modules as Set<NormalModule>) {
          const file = unescapeRequest(module.resource ?? '');
          // A module with a `matchResource` is css-loader's inner one.
          if (!file || !CSS_MODULE.test(file) || module.matchResource || NODE_MODULES.test(file)) continue;
          const exports = compilation.moduleGraph.getProvidedExports(module);
          if (!Array.isArray(exports) || engineOf(compiler).failed(compilation, module)) continue;
          const text = declaration(exports.filter((name) => name !== 'default').sort());
          const path = `${file}.d.ts`;
          if (!isFile(path) || readFileSync(path, 'utf8') !== text) writeFileSync(path, text);
        }
      });
    });
  }
}
