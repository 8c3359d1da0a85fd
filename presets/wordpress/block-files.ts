import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Compilation, Compiler } from 'webpack';
import type { Context } from 'webpack-prefab';
import {
  filesIn,
  findFiles,
  isIn,
  MODULE_FIELDS,
  pathIn,
  readBlocks,
  SCRIPT_FIELDS,
  sourceFor,
  type Block,
} from './blocks';
import { blocksManifest } from './blocks-manifest';

interface Settings {
  folder: string;
  copyPhp: boolean;
  manifest: boolean;
  /** Whether each script needs runtime.js before it. */
  sharesRuntime: boolean;
}

const asBuilt = (value: unknown): unknown => (typeof value === 'string' ? value.replace(/\.m?[jt]sx?$/, '.js') : value);

/** Copies each block.json and the PHP that it names. Configs that spread the default one know it by this name. */
export class CopyPlugin {
  readonly #context: Context;

  constructor(
    context: Context,
    private readonly settings: Settings,
  ) {
    this.#context = context;
  }

  apply(compiler: Compiler): void {
    const { bundler, onAssets } = this.#context;
    // Nothing changes a file after that.
    const stage = bundler.Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_HASH + 1;
    onAssets(stage, (compilation) => this.copy(compilation)).apply(compiler);
  }

  private rewritten({ file, json }: Block): Block {
    const { folder, sharesRuntime } = this.settings;
    const runtime = `file:${pathIn(dirname(file), join(folder, 'runtime.js'))}`;
    const fields = [...SCRIPT_FIELDS, ...MODULE_FIELDS]
      .filter((field) => field in json)
      .map((field) => {
        const value = Array.isArray(json[field]) ? json[field].map(asBuilt) : asBuilt(json[field]);
        return [field, sharesRuntime && SCRIPT_FIELDS.includes(field) ? [runtime, value].flat() : value];
      });
    return { file, json: { ...json, ...(Object.fromEntries(fields) as object) } };
  }

  private copy(compilation: Compilation): void {
    const { context: root, webpack, outputPath } = compilation.compiler;
    const { folder, copyPhp, manifest } = this.settings;
    const emit = (name: string, content: string | Buffer): void => {
      // A plugin of the user's that copies the same file has its way.
      if (!compilation.getAsset(name))
        compilation.emitAsset(name, new webpack.sources.RawSource(content), { copied: true, minimized: true });
    };
    // A new block must start a build.
    if (!isIn(folder, outputPath)) compilation.contextDependencies.add(folder);
    const blocks = readBlocks(folder, ({ message }) => compilation.errors.push(new webpack.WebpackError(message)));
    const php = new Set(copyPhp ? findFiles(folder, '**/*.php') : []);
    for (const block of blocks) {
      const named = filesIn(block, ['render', 'variations']);
      const scripts = filesIn(block, [...SCRIPT_FIELDS, ...MODULE_FIELDS]).filter((path) => isIn(folder, path));
      for (const path of [
        ...named.filter((each) => !existsSync(each)),
        ...scripts.filter((each) => !sourceFor(folder, each)),
      ]) {
        const message = `${pathIn(root, block.file)} names ${pathIn(root, path)}, which is not there.`;
        if (!compilation.getAsset(pathIn(folder, path))) compilation.warnings.push(new webpack.WebpackError(message));
      }
      for (const path of named) if (existsSync(path) && isIn(folder, path)) php.add(path);
    }
    const built = blocks.map((block) => this.rewritten(block));
    for (const { file, json } of built) emit(pathIn(folder, file), JSON.stringify(json, null, 2));
    for (const file of php) emit(pathIn(folder, file), readFileSync(file));
    compilation.fileDependencies.addAll([...php, ...blocks.map(({ file }) => file)]);
    if (manifest)
      emit(
        'blocks-manifest.php',
        blocksManifest(built.map(({ file, json }) => ({ file: join(outputPath, pathIn(folder, file)), json }))),
      );
  }
}
