import { basename, isAbsolute, resolve } from 'node:path';
import type { Compilation, Compiler } from 'webpack';
import { addError, onAssets } from '../../kit/compilation';
import { usablePublicDir } from '../../kit/dev-server';
import type { Context } from '../../kit/context';
import { digest, isInside, relativePath, toPosix } from '../../shared/util';
import { nameOfCopy } from './files';
import { builtAt, findInputs, readInput } from './inputs';
import { replaceStandIns, standInFor } from './large-files';
import type { CopyPattern } from './options';

const ENV_FILE = /^\.env(?:\.|$)/;

/** Copies files byte for byte, after everything that would change them. */
export class CopyFilesPlugin {
  constructor(
    private readonly publicDir: string | undefined,
    private readonly patterns: CopyPattern[],
    private readonly pages: Context['pages'],
  ) {}

  apply(compiler: Compiler): void {
    const folder = usablePublicDir(this.publicDir, compiler.options.output.path!);
    replaceStandIns(compiler);
    onAssets(compiler, 'copy', async (compilation) => {
      if (folder) await this.copy(compilation, { from: folder });
      for (const pattern of this.patterns) {
        const count = await this.copy(compilation, pattern).catch((error: Error) =>
          addError(compilation, `Copying ${pattern.from} failed: ${error.message}`),
        );
        if (count === 0)
          addError(compilation, `"copy.patterns" has ${pattern.from}, which matches no file.`, 'warnings');
      }
    });
  }

  private async copy(compilation: Compilation, { from, to = '', filter, transform }: CopyPattern): Promise<number> {
    const { context, webpack, outputPath } = compilation.compiler;
    const { base, files } = findInputs(compilation, from);
    const folder = isAbsolute(to) ? relativePath(outputPath, to) : toPosix(to);

    for (const [file, path] of files) {
      if (filter && path.search(filter) < 0) continue;
      if (this.pages.some(({ template }) => template === file) || basename(file) === '.DS_Store') continue;
      if (base && base !== outputPath && isInside(base, outputPath) && isInside(outputPath, file)) continue;
      if (base && ENV_FILE.test(basename(file))) {
        const cure = 'It may hold secrets. To publish it, name it in "copy.patterns".';
        if (!this.patterns.some((pattern) => resolve(context, pattern.from) === file))
          addError(compilation, `${relativePath(context, file)}: this was not copied. ${cure}`, 'warnings');
        continue;
      }
      const standIn = transform || folder.includes('hash') ? undefined : await standInFor(compilation.compiler, file);
      if (standIn) compilation.fileDependencies.add(file);
      const read = standIn?.content ?? (await readInput(compilation, file));
      const content = transform ? Buffer.from(await transform(read, file)) : read;
      const name = nameOfCopy(folder, path, !base, (length) => digest(content, length ?? 8));
      const unhashedName = nameOfCopy(folder, path, !base, () => '');
      const origin = { sourceFilename: relativePath(context, file), copiesOutput: Boolean(builtAt(compilation, file)) };
      const info = { copied: true, minimized: true, ...origin, ...standIn?.info };
      const earlier = compilation.getAsset(name);
      if (!earlier) {
        compilation.emitAsset(name, new webpack.sources.RawSource(content), {
          ...info,
          ...(name !== unhashedName && { immutable: true, unhashedName }),
        });
        continue;
      }
      // A plugin of the user's that copies the same file has its way.
      if (earlier.info.sourceFilename === info.sourceFilename || earlier.source.buffer().equals(content)) continue;
      const template = this.pages.find(({ filename }) => filename === name)?.template;
      const source = template ? relativePath(context, template) : earlier.info.sourceFilename;
      const other = source ? `made from ${source}` : 'a file that the build writes';
      addError(
        compilation,
        `${info.sourceFilename} would be copied to ${name}, which is also ${other}. Rename or remove one of them.`,
      );
    }
    return files.length;
  }
}
