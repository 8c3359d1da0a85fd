import { extname, posix, resolve } from 'node:path';
import type { Compiler } from 'webpack';
import { isFile } from '../../shared/util';
import { STAGES } from '../stages';
import type { CopyPattern } from '../types';

export function copy(compiler: Compiler, given: CopyPattern[], skip: (path: string) => boolean): void {
  const { CopyPlugin } = compiler.webpack;
  const patterns = given.map(({ from, to = '', transform }) => {
    const renames = isFile(resolve(compiler.context, from)) && extname(to) !== '' && !to.endsWith('/');
    return {
      from,
      ...(renames ? { to: posix.dirname(to), filename: posix.basename(to) } : to && { to }),
      info: { minimized: true },
      // webpack would cache by the function's text, which does not show what it closes over.
      ...(transform && { transform: { transformer: transform, cache: false } }),
    };
  });
  new CopyPlugin({ patterns, stage: STAGES.processAssets.copy }).apply(compiler);
  compiler.hooks.thisCompilation.tap('PrefabCopy', (compilation) => {
    CopyPlugin.getCompilationHooks(compilation).ignore.tap('PrefabCopy', (path) => skip(path) || undefined);
  });
}
