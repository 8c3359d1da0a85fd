import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Compilation, Compiler } from 'webpack';
import { addError, onAssets } from '../../kit/compilation';
import { glob } from '../../shared/glob';
import { isFile, isInside, relativePath, toArray } from '../../shared/util';
import { filesIn, MODULE_FIELDS, readBlocks, SCRIPT_FIELDS, sourceFor, type Block } from './blocks';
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
  constructor(private readonly settings: Settings) {}

  apply(compiler: Compiler): void {
    onAssets(compiler, 'copy', (compilation) => this.copy(compilation));
  }

  private rewritten({ file, json }: Block): Block {
    const { folder, sharesRuntime } = this.settings;
    const runtime = `file:${relativePath(dirname(file), join(folder, 'runtime.js'))}`;
    const fields = [...SCRIPT_FIELDS, ...MODULE_FIELDS]
      .filter((field) => field in json)
      .map((field) => {
        const value = Array.isArray(json[field]) ? json[field].map(asBuilt) : asBuilt(json[field]);
        return [field, sharesRuntime && SCRIPT_FIELDS.includes(field) ? [runtime, ...toArray(value)] : value];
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
    if (!isInside(folder, outputPath)) compilation.contextDependencies.add(folder);
    const blocks = readBlocks(root, folder, ({ message }) => addError(compilation, message));
    const php = new Set(copyPhp ? glob(folder, '**/*.php').map((path) => join(folder, path)) : []);
    for (const block of blocks) {
      const named = filesIn(block, ['render', 'variations']);
      const scripts = filesIn(block, [...SCRIPT_FIELDS, ...MODULE_FIELDS]).filter((path) => isInside(folder, path));
      for (const path of [
        ...named.filter((each) => !isFile(each)),
        ...scripts.filter((each) => !sourceFor(folder, each)),
      ]) {
        const isBuilt = compilation.getAsset(relativePath(folder, path));
        if (!isBuilt)
          addError(
            compilation,
            `${relativePath(root, block.file)} names ${relativePath(root, path)}, which is not there.`,
            'warnings',
          );
      }
      for (const path of named) if (isFile(path) && isInside(folder, path)) php.add(path);
    }
    const built = blocks.map((block) => this.rewritten(block));
    for (const { file, json } of built) emit(relativePath(folder, file), JSON.stringify(json, null, 2));
    for (const file of php) emit(relativePath(folder, file), readFileSync(file));
    compilation.fileDependencies.addAll([...php, ...blocks.map(({ file }) => file)]);
    if (manifest) emit('blocks-manifest.php', blocksManifest(built));
  }
}
