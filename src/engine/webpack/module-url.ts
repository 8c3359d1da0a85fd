import type { Compiler, javascript } from 'webpack';
import { isScript } from '../../shared/file-types';
import { decodeUrl, isFile, withoutQuery } from '../../shared/util';
import { runningUrl } from '../running-url';
import { STAGES } from '../stages';

/** With the lookbehind first, the search could not skip ahead. */
const URL_MEMBER = /"file:\/\/(?<=[{,] ?url: ?"file:\/\/)[^"\n]*"/g;

/** For `import.meta` as an object, webpack writes one that holds the source's path, and has no hook to stop that. */
function replaceSourceUrls(compiler: Compiler): void {
  /** The hash that each file had when it was found to hold none. */
  const clean = new Map<string, string | undefined>();
  compiler.hooks.thisCompilation.tap('PrefabModuleUrl', (compilation) => {
    compilation.hooks.processAssets.tap({ name: 'PrefabModuleUrl', stage: STAGES.processAssets.moduleUrls }, () => {
      for (const { files, hash } of compilation.chunks) {
        for (const name of [...files].filter((file) => isScript(file) && !(hash && clean.get(file) === hash))) {
          const source = compilation.getAsset(name)?.source;
          const paths = [...(source?.source().toString() ?? '').matchAll(URL_MEMBER)].filter(([url]) =>
            isFile(decodeUrl(withoutQuery(url.slice('"file://'.length, -1))).replace(/^\/(?=\w:)/, '')),
          );
          clean.set(name, paths.length ? undefined : hash);
          if (!paths.length) continue;
          const edited = new compiler.webpack.sources.ReplaceSource(source!);
          for (const { index, 0: url } of paths) edited.replace(index, index + url.length - 1, runningUrl(compiler));
          compilation.updateAsset(name, edited);
        }
      }
    });
  });
}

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
