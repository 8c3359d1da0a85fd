// The project's own compiler, run for one file at a time. It writes nothing.

import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Compilation, Compiler, Configuration, ExternalItemFunctionData, ResolveOptions } from 'webpack';
import { textOf } from '../../kit/compilation';
import { plainError } from '../../shared/errors';
import { SCRIPT_FILE } from '../../shared/file-types';
import { findPeer } from '../../shared/peers';
import { literal } from '../../shared/serialize';
import { digest, escapeRequest, isFile, isInside, NODE_MODULES, toPosix } from '../../shared/util';
import type { Hosted } from '../hosted-config';
import { captured } from './capture.loader';
import { writeWhole } from '../../shared/write-whole';

export interface Built {
  /** An ES module, or CommonJS where its source was. */
  code: string;
  map?: string;
  /** The project's files that it was made from. */
  dependencies: string[];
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
  readonly #project: Hosted['project'];
  #entry = '';
  #output = '';
  /** What plugins define, as of the last build. */
  definedNames = new Set<string>();

  constructor({ config, project }: Hosted) {
    this.#project = project;
    const { output = {}, module = {} } = config;
    const parser = { javascript: { url: 'relative', exportsPresence: false } } as const;
    this.#compiler = project.engine.createCompiler({
      ...config,
      ...{ cache: false, watch: false, target: ['web', 'es2022'], externals: leaveScripts },
      entry: () => ({ main: this.#entry }),
      module: { ...module, parser: { ...module.parser, ...parser } },
      optimization: { ...config.optimization, minimize: false, splitChunks: false, runtimeChunk: false },
      output: {
        ...output,
        ...{ filename: OUTPUT, module: true, chunkFormat: 'module', library: { type: 'module' }, clean: false },
        publicPath: output.publicPath === 'auto' ? '/' : output.publicPath,
      },
    } as Configuration);
    this.#compiler.hooks.shouldEmit.tap({ name: 'PrefabTests', before: 'NoEmitOnErrorsPlugin' }, (compilation) => {
      const asset = compilation.getAsset(OUTPUT);
      this.#output = asset ? textOf(asset).replace(/\n\/\/# sourceMappingURL=.*\s*$/, '') : '';
      this.definedNames = project.engine.definedNames(compilation);
      return false;
    });
  }

  private async run(entry: string): Promise<string[]> {
    this.#entry = entry;
    this.#compiler.purgeInputFileSystem();
    const compilation = await new Promise<Compilation>((done, fail) =>
      this.#compiler.run((error, stats) => (error ? fail(error) : done(stats!.compilation))),
    );
    const errors = [...compilation.errors].map(({ message }) => stripVTControlCharacters(message));
    if (errors.length) throw plainError(errors.join('\n'));
    return [...compilation.fileDependencies].filter((path) => !NODE_MODULES.test(path) && isFile(path));
  }

  /** A script as its loaders leave it, with its imports untouched. */
  async script(file: string): Promise<Built> {
    const dependencies = await this.run(`${CAPTURE}!${escapeRequest(file)}`);
    const { code, map } = captured;
    return { code, map: map && typeof map === 'object' ? JSON.stringify(map) : map, dependencies };
  }

  /** The source goes into a file, since a rule may ask that its importer be a script, or read it. */
  async bundle(source: string, ending = 'mjs'): Promise<Built> {
    const file = join(this.#project.cacheFolder, 'tests', `${digest(source, 16)}.${ending}`);
    if (!isFile(file)) writeWhole(file, source);
    const dependencies = await this.run(escapeRequest(file));
    return { code: this.#output, dependencies };
  }

  /** What an import of anything but a script gives. `require` gets an asset's URL itself, and not a module. */
  async value(resource: string, byRequire: boolean): Promise<Built> {
    const from = `from ${literal(resource)};\n`;
    const mayBeComponent = /\.svg$/i.test(resource) && findPeer(this.#project.root, '@svgr/core');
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
