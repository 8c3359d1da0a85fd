import type { Compiler } from 'webpack';
import { replaceSourceUrls, runningUrl } from '../running-url';
import { SOURCES } from '../source-encoding';
import { addRules, beforeFirstBuild, own } from './compiler';
import { namesDefinedByPlugins } from './define';

/** What bytes that are not UTF-8 read as. */
const MISREAD = /[\ufffd\0]/;

/** Has sources read in their own encoding, and `import.meta.url` tell where the code runs. */
export class SourcesPlugin {
  apply(compiler: Compiler): void {
    const { rspack, options } = own(compiler);
    addRules(compiler, {
      test: SOURCES,
      enforce: 'pre',
      use: [{ loader: require.resolve('./encoding.loader'), codeFilter: MISREAD }],
    });
    replaceSourceUrls(compiler);
    beforeFirstBuild(compiler, () => {
      const importMeta = options.module.parser.javascript?.importMeta;
      const off = importMeta === false || (typeof importMeta === 'object' && importMeta.url === false);
      if (off || namesDefinedByPlugins(compiler).has('import.meta.url')) return;
      new rspack.DefinePlugin({ 'import.meta.url': runningUrl(compiler) }).apply(own(compiler));
    });
  }
}
