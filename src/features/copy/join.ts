import { join, posix } from 'node:path';
import type { Compilation, Compiler } from 'webpack';
import { addError, onAssets } from '../../kit/compilation';
import { isScript } from '../../shared/file-types';
import { decodeText } from '../../shared/text';
import { findInputs, readInput } from './inputs';

const MAP_COMMENT = /^(?:\/\/# sourceMappingURL=.*|\/\*# sourceMappingURL=.*\*\/)$/gm;

/** Joins classic scripts or stylesheets in order. Globals stay global and URLs as they are; the result is minified like any file. */
export class JoinFilesPlugin {
  constructor(private readonly lists: Record<string, string[]>) {}

  apply(compiler: Compiler): void {
    onAssets(compiler, 'joinFiles', async (compilation) => {
      for (const [name, list] of Object.entries(this.lists)) await this.join(compilation, posix.normalize(name), list);
    });
  }

  private async join(compilation: Compilation, name: string, list: string[]): Promise<void> {
    const { outputPath, webpack } = compilation.compiler;
    const files = list.flatMap((from) => {
      const found = findInputs(compilation, from).files.map(([file]) => file);
      if (!found.length) addError(compilation, `"copy.join" has ${from} for ${name}, which matches no file.`);
      return found;
    });
    // A glob may match what an earlier build wrote.
    const inputs = [...new Set(files)].filter((file) => file !== join(outputPath, name));
    const texts = await Promise.all(inputs.map(async (file) => decodeText(await readInput(compilation, file))));
    const joined = texts.map((text) => text.replace(MAP_COMMENT, '')).join(isScript(name) ? '\n;\n' : '\n');
    compilation.emitAsset(name, new webpack.sources.RawSource(joined), { joined: true });
  }
}
