import type { Compiler } from 'webpack';
import { SCRIPT_FILE } from '../../shared/file-types';
import { fail } from '../../shared/schema';
import { pluginsNamed } from '../plugins';
import { runningUrl } from '../running-url';
import { SOURCES } from '../source-encoding';
import { addRules, beforeFirstBuild, own } from './compiler';
import { namesDefinedByPlugins } from './define';
import { decoding, respelling } from './rare-sources';
import { useCurrentWatchpack } from './watching';

/** Has `import.meta.url` tell where the code runs. */
function defineModuleUrl(compiler: Compiler): void {
  const { rspack, options } = own(compiler);
  beforeFirstBuild(compiler, () => {
    const importMeta = options.module.parser.javascript?.importMeta;
    const off = importMeta === false || (typeof importMeta === 'object' && importMeta.url === false);
    if (off || namesDefinedByPlugins(compiler).has('import.meta.url')) return;
    new rspack.DefinePlugin({ 'import.meta.url': runningUrl(compiler) }).apply(own(compiler));
  });
}

/** webpack's `node.global` holds in a strict ES module too. Rspack 2.3's does not. */
function provideGlobal(compiler: Compiler): void {
  const { rspack, options } = own(compiler);
  beforeFirstBuild(compiler, () => {
    if (!options.node || !options.node.global || namesDefinedByPlugins(compiler).has('global')) return;
    new rspack.DefinePlugin({ global: options.output.environment?.globalThis ? 'globalThis' : 'self' }).apply(
      own(compiler),
    );
  });
}

/** Rspack may give an ES library a chunk for what its entry shares with lazy code. That must not take a fixed name too. */
function keepNameForEntry({ options: { entry, output } }: Compiler): void {
  const { filename, library } = output;
  if (
    library?.type !== 'modern-module' ||
    typeof filename !== 'string' ||
    filename.includes('[') ||
    typeof entry === 'function'
  )
    return;
  for (const description of Object.values(entry)) description.filename ??= filename;
  output.filename = output.chunkFilename;
}

/** Rspack passes over a setting that it does not know. */
function refuseWhatIsMissing(compiler: Compiler): void {
  if (pluginsNamed(compiler, 'MiniCssExtractPlugin').length)
    fail('mini-css-extract-plugin does not run on Rspack. Leave it out, or use rspack.CssExtractRspackPlugin.');
  if ((compiler.options.resolve.plugins ?? []).length)
    fail('Rspack has no "resolve.plugins". For paths, the preset follows tsconfig.json by itself.');
}

/** What every build on Rspack needs. */
export class RspackPlugin {
  apply(compiler: Compiler): void {
    refuseWhatIsMissing(compiler);
    // That plugin sees to scripts, rule by rule.
    const scripts = pluginsNamed(compiler, 'BuiltInSwcPlugin').length ? [] : [SCRIPT_FILE];
    addRules(
      compiler,
      decoding([...scripts, ...SOURCES.filter((test) => test !== SCRIPT_FILE)]),
      respelling([...scripts, /\.(?:vue|svelte)$/]),
    );
    provideGlobal(compiler);
    useCurrentWatchpack(own(compiler));
    defineModuleUrl(compiler);
    keepNameForEntry(compiler);
  }
}
