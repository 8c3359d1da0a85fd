import { join } from 'node:path';
import type { Compilation, Compiler } from 'webpack';
import { addError, onAssets } from '../../kit/compilation';
import { preservedScripts, scriptOfEntry, sourceOfEntry } from '../../kit/library-files';
import type { Project } from '../../kit/project';
import { STYLESHEET } from '../../shared/file-types';
import { digest, relativePath } from '../../shared/util';
import { writableFolder } from '../../shared/write-whole';
import { bundledTypes } from './borrowed-types';
import { checkTypes } from './check';
import { DeclarationFiles } from './declaration-files';
import type { TypeCheckOptions } from './fragment';

/** No entry imports these, so their errors are not the library's. */
const TESTS_AND_STORIES = ['**/{__tests__,__mocks__,test,tests,.storybook}/**', '**/*.{test,spec,stories,story}.*'];

/** Has the project's own TypeScript write declarations, and emits those that the entries lead to. */
export class DeclarationsPlugin {
  constructor(
    private readonly project: Project,
    private readonly options: TypeCheckOptions,
  ) {}

  apply(compiler: Compiler): void {
    const { root, cacheFolder, workspaceFolder, format, outDir, env } = this.project;
    const { tsconfig, ignore = [] } = this.options;
    const emit = {
      from: workspaceFolder,
      to: join(writableFolder(cacheFolder), 'declarations', digest([format, outDir, env, compiler.name].join(), 8)),
    };
    const settings = { root, cacheFolder, tsconfig, ignore: [...ignore, ...TESTS_AND_STORIES], emit };
    const closed = new AbortController();
    compiler.hooks.shutdown.tap('PrefabDeclarations', () => closed.abort());

    onAssets(compiler, 'declarations', async (compilation) => {
      if (compilation.errors.length) return;
      const { errors, warnings, files } = await checkTypes(settings, closed.signal);
      // A file of types alone is no module.
      compilation.fileDependencies.addAll(files);
      const said = [...compilation.errors, ...compilation.warnings].map(({ message }) => message);
      const isNew = (text: string): boolean => !said.some((message) => message.includes(text));
      for (const error of errors.filter(isNew)) addError(compilation, error);
      for (const warning of warnings.filter(isNew)) addError(compilation, warning, 'warnings');
      if (!errors.length)
        this.emit(
          compilation,
          new DeclarationFiles(
            this.project,
            emit,
            preservedScripts.get(compilation),
            files,
            bundledTypes(compiler, this.project.packageJson),
          ),
        );
    });
  }

  private emit(compilation: Compilation, files: DeclarationFiles): void {
    for (const name of compilation.entries.keys()) {
      const [source, script] = [sourceOfEntry(compilation, name), scriptOfEntry(compilation, name)];
      // The other entries are parts of these.
      if (!source || !script || STYLESHEET.test(source) || /~\w+$/.test(name) || files.addEntry(source, script))
        continue;
      const advice = 'Add it to "include" in tsconfig.json, and set "allowJs" if it is JavaScript.';
      addError(
        compilation,
        `${relativePath(this.project.root, source)}: TypeScript wrote no declarations for this entry. ${advice}`,
      );
    }
    for (const [name, text] of files.write())
      compilation.emitAsset(name, new compilation.compiler.webpack.sources.RawSource(text));
  }
}
