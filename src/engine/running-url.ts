import type { Compiler } from 'webpack';
import { isScript } from '../shared/file-types';
import { decodeUrl, isFile, withoutQuery } from '../shared/util';
import { STAGES } from './stages';

const FILE_URL = String.raw`"file://" + encodeURI(__filename.replace(/\\/g, "/").replace(/^(?=\w:)/, "/")).replace(/[#?]/g, encodeURIComponent)`;
const RUNNING_URL = `(typeof __filename === "string" ? ${FILE_URL} : self.document ? self.document.baseURI : self.location.href)`;
/** With the lookbehind first, the search could not skip ahead. */
const URL_MEMBER = /"file:\/\/(?<=[{,] ?url: ?"file:\/\/)[^"\n]*"/g;

/** An expression for where the code runs. */
export const runningUrl = (compiler: Compiler): string =>
  compiler.options.output.module ? 'import.meta.url' : RUNNING_URL;

/** For `import.meta` as an object, the bundler writes one that holds the source's path, and has no hook to stop that. */
export function replaceSourceUrls(compiler: Compiler): void {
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
