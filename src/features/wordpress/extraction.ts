// WordPress's own plugin says what WordPress has, and writes the asset files.

import type { Chunk, Compilation, Compiler, Module } from 'webpack';
import { bundlerOf } from '../../engine/right-bundler';
import { onAssets } from '../../kit/compilation';
import { isScript } from '../../shared/file-types';
import { fail } from '../../shared/schema';
import { digest, withoutQuery } from '../../shared/util';

/** The methods of WordPress's plugin that know nothing of the bundler. */
interface Extraction {
  apply(compiler: Compiler): void;
  options: { injectPolyfill: boolean; outputFormat: string; [name: string]: unknown };
  useModules: boolean;
  externalizedDeps: Set<string>;
  externalizeWpDeps(data: object, done: (error?: Error | null, external?: string) => void): void;
  mapRequestToDependency(request: string): string;
  stringify(asset: object): string;
}

type Composite = Module & { userRequest?: string; modules?: Composite[] };

const POLYFILL_COMMENT = '/* wp:polyfill */';

/** The plugin has every other module loaded by `import()`. */
const isStatic = (request: string): boolean => request === '@wordpress/interactivity';

function requestsIn({ chunkGraph }: Compilation, plugin: Extraction, chunks: Iterable<Chunk>): string[] {
  const modules = [...chunks].flatMap((chunk): Composite[] => [...chunkGraph.getChunkModulesIterable(chunk)]);
  const requests = modules
    .flatMap((module) => [module, ...(module.modules ?? [])])
    .map(({ userRequest }) => userRequest!);
  return requests.filter((request) => plugin.externalizedDeps.has(request));
}

/** The plugin builds on the classes of webpack itself. On Rspack it is only asked, and this does the rest. */
function applyToRspack(compiler: Compiler, plugin: Extraction): void {
  const unknown = ['combineAssets', 'outputFilename', 'externalizedReport'].find((name) => plugin.options[name]);
  if (unknown)
    fail(
      `the dependency extraction plugin's "${unknown}" does not work on Rspack. Leave it out, or build with webpack.`,
    );
  plugin.useModules = Boolean(compiler.options.output.module);
  new compiler.webpack.ExternalsPlugin(
    plugin.useModules ? 'import' : 'window',
    plugin.externalizeWpDeps.bind(plugin),
  ).apply(compiler);
  const polyfilled = new Set<string>();
  onAssets(compiler, 'asWritten', (compilation) => {
    polyfilled.clear();
    for (const { name, source } of compilation.getAssets())
      if (isScript(name) && source.buffer().includes(POLYFILL_COMMENT)) polyfilled.add(name);
  });
  onAssets(compiler, 'manifest', (compilation) => {
    for (const entrypoint of compilation.entrypoints.values())
      for (const chunk of entrypoint.chunks) {
        const script = [...chunk.files].find((file) => isScript(file) && !file.includes('.hot-update.'));
        if (!script) continue;
        const requests = [...new Set(requestsIn(compilation, plugin, [chunk, ...chunk.getAllAsyncChunks()]))];
        const polyfill = plugin.options.injectPolyfill || polyfilled.has(script) ? ['wp-polyfill'] : [];
        const dependencies = plugin.useModules
          ? [
              ...requests.filter(isStatic),
              ...requests
                .filter((id) => !isStatic(id))
                .sort()
                .map((id) => ({ id, import: 'dynamic' })),
            ]
          : [...new Set([...polyfill, ...requests.map((request) => plugin.mapRequestToDependency(request))])].sort();
        const contents = entrypoint.getFiles().flatMap((file) => compilation.getAsset(file)?.source.buffer() ?? []);
        const asset = {
          dependencies,
          version: digest(Buffer.concat(contents), 20),
          ...(plugin.useModules && { type: 'module' }),
        };
        const name = withoutQuery(script).replace(/\.m?js$/, `.asset.${plugin.options.outputFormat}`);
        if (!compilation.getAsset(name))
          compilation.emitAsset(name, new compiler.webpack.sources.RawSource(plugin.stringify(asset)));
      }
  });
}

const isTheirs = (plugin: unknown): plugin is Extraction => 'externalizeWpDeps' in Object(plugin);

/** Configs that spread the default one know it by this name. One of the user's own takes its place. */
export class DependencyExtractionWebpackPlugin {
  apply(compiler: Compiler): void {
    if ((compiler.options.plugins as unknown[]).some(isTheirs)) return;
    const plugin = new (require('@wordpress/dependency-extraction-webpack-plugin') as new () => Extraction)();
    if (bundlerOf(compiler) === 'rspack') applyToRspack(compiler, plugin);
    else plugin.apply(compiler);
  }
}

/** Has an instance that the user has added work on Rspack too. */
export function adoptExtraction(compiler: Compiler): void {
  if (bundlerOf(compiler) !== 'rspack') return;
  for (const plugin of (compiler.options.plugins as unknown[]).filter(isTheirs))
    plugin.apply = (given) => applyToRspack(given, plugin);
}
