// WordPress's own plugin says what WordPress has, and writes the asset files.

import { hash } from 'node:crypto';
import type { Chunk, Compilation, Compiler, Module, WebpackPluginInstance } from 'webpack';
import type { Context } from 'webpack-prefab';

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

const SCRIPT = /\.m?js(?:\?.*)?$/;
const POLYFILL_COMMENT = '/* wp:polyfill */';

/** The plugin has every other module loaded by `import()`. */
const isStatic = (request: string): boolean => request === '@wordpress/interactivity';

function requestsIn({ chunkGraph }: Compilation, plugin: Extraction, chunks: Iterable<Chunk>): string[] {
  const modules = [...chunks].flatMap((chunk): Composite[] => [...chunkGraph.getChunkModulesIterable(chunk)]);
  const requests = modules
    .flatMap((module) => [module, ...(module.modules ?? [])])
    .filter((module) => module.identifier().startsWith('external '))
    .map(({ userRequest }) => userRequest!);
  // The plugin has not been asked about a module that comes from the cache.
  for (const request of requests) plugin.externalizeWpDeps({ request }, () => {});
  return requests.filter((request) => plugin.externalizedDeps.has(request));
}

/** The plugin builds on the classes of webpack itself. On Rspack it is only asked, and this does the rest. */
function applyToRspack(compiler: Compiler, plugin: Extraction, { bundler, onAssets }: Context): void {
  const unknown = ['combineAssets', 'outputFilename', 'externalizedReport'].find((name) => plugin.options[name]);
  if (unknown)
    throw new Error(
      `the dependency extraction plugin's "${unknown}" does not work on Rspack. Leave it out, or build with webpack.`,
    );
  plugin.useModules = Boolean(compiler.options.output.module);
  new compiler.webpack.ExternalsPlugin(
    plugin.useModules ? 'import' : 'window',
    plugin.externalizeWpDeps.bind(plugin),
  ).apply(compiler);
  const polyfilled = new Set<string>();
  onAssets(bundler.Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_COUNT, (compilation) => {
    polyfilled.clear();
    for (const { name, source } of compilation.getAssets())
      if (SCRIPT.test(name) && source.buffer().includes(POLYFILL_COMMENT)) polyfilled.add(name);
  }).apply(compiler);
  onAssets(bundler.Compilation.PROCESS_ASSETS_STAGE_ANALYSE, (compilation) => {
    for (const entrypoint of compilation.entrypoints.values())
      for (const chunk of entrypoint.chunks) {
        const script = [...chunk.files].find((file) => SCRIPT.test(file) && !file.includes('.hot-update.'));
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
          version: hash('sha256', Buffer.concat(contents)).slice(0, 20),
          ...(plugin.useModules && { type: 'module' }),
          // With it, WordPress loads the shared runtime only once.
          ...(compiler.options.optimization.runtimeChunk && {
            handle: `${compilation.name}-${script.replace(SCRIPT, '')}`,
          }),
        };
        const name = script.replace(SCRIPT, `.asset.${plugin.options.outputFormat}`);
        if (!compilation.getAsset(name))
          compilation.emitAsset(name, new compiler.webpack.sources.RawSource(plugin.stringify(asset)));
      }
  }).apply(compiler);
}

const isTheirs = (plugin: unknown): plugin is Extraction => 'externalizeWpDeps' in Object(plugin);

/** Configs that spread the default one know it by this name. One of the user's own takes its place. */
export class DependencyExtractionWebpackPlugin {
  readonly #context: Context;

  constructor(context: Context) {
    this.#context = context;
  }

  apply(compiler: Compiler): void {
    if ((compiler.options.plugins as unknown[]).some(isTheirs)) return;
    const { engine, loadPackage } = this.#context;
    const plugin = new (loadPackage<new () => Extraction>(
      '@wordpress/dependency-extraction-webpack-plugin',
      'wordpress()',
    ))();
    if (engine === 'rspack') applyToRspack(compiler, plugin, this.#context);
    else plugin.apply(compiler);
  }
}

/** Has an instance that the user has added work on Rspack too. */
export const adoptExtraction = (context: Context): WebpackPluginInstance => ({
  apply({ options }) {
    for (const plugin of context.engine === 'rspack' ? (options.plugins as unknown[]).filter(isTheirs) : [])
      plugin.apply = (compiler) => applyToRspack(compiler, plugin, context);
  },
});
