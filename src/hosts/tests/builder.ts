// The project's own compiler, run for one file at a time. It writes nothing.

import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type {
  Compilation,
  Compiler,
  Configuration,
  ExternalItemFunctionData,
  LoaderContext,
  ResolveOptions,
} from 'webpack';
import { toolSources } from '../../kit/config-files';
import { purityCheck } from '../../features/cache/purity';
import { textOf } from '../../kit/compilation';
import { plainError } from '../../shared/errors';
import { SCRIPT_FILE } from '../../shared/file-types';
import { findPeer } from '../../shared/peers';
import { literal } from '../../shared/serialize';
import { digest, escapeRequest, isFile, isInside, NODE_MODULES, toPosix } from '../../shared/util';
import { writableFolder, writeWhole } from '../../shared/write-whole';
import type { Hosted } from '../hosted-config';
import { captured } from './capture.loader';
import type { Code } from './finish';
import { given } from './given.loader';

export interface Built {
  /** An ES module, or CommonJS where its source was. */
  code: string;
  map?: string;
  /** The files that it was made from, and those that were looked for in vain. */
  dependencies: string[];
  /** Whether it depends on nothing else, as the build's cache would judge. */
  pure: boolean;
}

const OWN_FOLDER = join(__dirname, '../..');
const OUTPUT = 'value.mjs';
const CAPTURE = escapeRequest(require.resolve('./capture.loader'));

/**
 * What a loader's code imports must be the copy that the test has. That is a package, such as React, or one of the project's
 * scripts, such as a component that an MDX page shows.
 */
async function leaveScripts(data: ExternalItemFunctionData): Promise<string | undefined> {
  const { request = '', context = '', dependencyType, getResolve } = data;
  if (dependencyType !== 'esm' && dependencyType !== 'commonjs') return undefined;
  if (/^(?!@swc\/helpers|\w+:)[@\w][^!?]*$/.test(request)) return `module ${request}`;
  if (!/^\.[^!?]*$/.test(request) || NODE_MODULES.test(context)) return undefined;
  const resolve = getResolve!() as (folder: string, request: string) => Promise<string>;
  const file = await resolve(context, request).catch(() => '');
  return SCRIPT_FILE.test(file) && !NODE_MODULES.test(file) && !isInside(OWN_FOLDER, file)
    ? `module ${toPosix(file)}`
    : undefined;
}

export class Builder {
  readonly #compiler: Compiler;
  readonly #root: string;
  #entry = '';
  #output = '';
  #ran: LoaderContext<unknown>[] = [];
  readonly #isPure: ReturnType<typeof purityCheck>;
  readonly cacheFolder: string;
  /** What plugins define, as of the last build. */
  definedNames = new Set<string>();

  constructor({ config, project }: Hosted) {
    this.#root = project.root;
    this.cacheFolder = writableFolder(project.cacheFolder);
    const replacing = {
      enforce: 'pre',
      test: SCRIPT_FILE,
      exclude: NODE_MODULES,
      loader: require.resolve('./given.loader'),
    };
    const { output = {}, module = {} } = config;
    const parser = { javascript: { url: 'relative', exportsPresence: false } } as const;
    this.#compiler = project.engine.createCompiler({
      ...config,
      ...{ cache: false, watch: false, target: ['web', 'es2022'], externals: leaveScripts },
      entry: () => ({ main: this.#entry }),
      module: { ...module, rules: [...(module.rules ?? []), replacing], parser: { ...module.parser, ...parser } },
      optimization: { ...config.optimization, minimize: false, splitChunks: false, runtimeChunk: false },
      output: {
        ...output,
        ...{ filename: OUTPUT, module: true, chunkFormat: 'module', library: { type: 'module' }, clean: false },
        publicPath: output.publicPath === 'auto' ? '/' : output.publicPath,
      },
    } as Configuration);
    this.#isPure = purityCheck(toolSources(project.root));
    this.#compiler.hooks.compilation.tap('PrefabTests', (compilation) =>
      this.#compiler.webpack.NormalModule.getCompilationHooks(compilation).loader.tap(
        'PrefabTests',
        (context) => void this.#ran.push(context as LoaderContext<unknown>),
      ),
    );
    this.#compiler.hooks.shouldEmit.tap({ name: 'PrefabTests', before: 'NoEmitOnErrorsPlugin' }, (compilation) => {
      const asset = compilation.getAsset(OUTPUT);
      this.#output = asset ? textOf(asset).replace(/\n\/\/# sourceMappingURL=.*\s*$/, '') : '';
      this.definedNames = project.engine.definedNames(compilation);
      return false;
    });
  }

  private async run(entry: string): Promise<Pick<Built, 'dependencies' | 'pure'>> {
    [this.#entry, this.#ran] = [entry, []];
    this.#compiler.purgeInputFileSystem();
    const compilation = await new Promise<Compilation>((done, fail) =>
      this.#compiler.run((error, stats) => (error ? fail(error) : done(stats!.compilation))),
    );
    const errors = [...compilation.errors].map(({ message }) => stripVTControlCharacters(message));
    if (errors.length) throw plainError(errors.join('\n'));
    const read = [...compilation.fileDependencies].filter(isFile);
    // The lock file speaks for what packages have and lack, except for a file that a loader has read.
    const missed = [...compilation.missingDependencies].filter((path) => !NODE_MODULES.test(path));
    const pure = this.#ran.every(({ loaders }) => loaders.every(({ path, options }) => this.#isPure(path, options)));
    return { dependencies: [...read, ...missed], pure: pure && ![...compilation.contextDependencies].length };
  }

  /** A script as its loaders leave it, with its imports untouched. */
  async script(file: string, changed?: Code): Promise<Built> {
    if (changed) given.set(file, changed);
    const inputs = await this.run(`${CAPTURE}!${escapeRequest(file)}`).finally(() => given.clear());
    const { code, map } = captured;
    return { code, map: map && typeof map === 'object' ? JSON.stringify(map) : map, ...inputs };
  }

  /** The source goes into a file, since a rule may ask that its importer be a script, or read it. */
  async bundle(source: string, ending = 'mjs'): Promise<Built> {
    const file = join(this.cacheFolder, 'tests', `${digest(source, 16)}.${ending}`);
    if (!isFile(file)) writeWhole(file, source);
    return { ...(await this.run(escapeRequest(file))), code: this.#output };
  }

  /** What an import of anything but a script gives. `require` gets an asset's URL itself, and not a module. */
  async value(resource: string, byRequire: boolean): Promise<Built> {
    const from = `from ${literal(resource)};\n`;
    const mayBeComponent = /\.svg$/i.test(resource) && findPeer(this.#root, '@svgr/core');
    const component = mayBeComponent ? `export { ReactComponent } ${from}` : '';
    if (!byRequire)
      return this.bundle(`import * as all ${from}export * ${from}${component}export default all.default;`);
    const built = await this.bundle(`__give(require(${literal(resource)}));\n// ${component}`, 'cjs');
    return { ...built, code: `${built.code}\nfunction __give(value) { module.exports = value; }` };
  }

  /** Gives `false` for what an alias makes an empty module. */
  resolve(folder: string, request: string, options: ResolveOptions): Promise<string | false | undefined> {
    const resolver = this.#compiler.resolverFactory.get('normal', {
      dependencyType: 'esm',
      fullySpecified: false,
      ...options,
    });
    return new Promise((done) =>
      resolver.resolve({}, folder, request, {}, (error, found) => done(error ? undefined : found)),
    );
  }
}
