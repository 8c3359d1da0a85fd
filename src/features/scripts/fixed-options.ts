import { dirname, join, sep } from 'node:path';
import type { Compiler } from 'webpack';
import type { Scripts } from '../../engine/types';
import { addError } from '../../kit/compilation';
import type { Project } from '../../kit/project';
import { isBuiltIn } from '../../kit/rules';
import { SCRIPT_FILE } from '../../shared/file-types';
import { overlay } from '../../shared/overlay';
import { isFile, relativePath } from '../../shared/util';
import { MAY_NEED_PREPARING } from './before-swc.loader';
import type { SwcLoaderOptions } from './file-options';
import { NEWER_SYNTAX } from './newer-syntax';
import { CANNOT_WAIT } from './package-syntax.loader';
import { swcOptions, type FileSettings } from './swc-options';
import { createTsconfigReader, type Tsconfig } from '../../kit/tsconfig';

const optionsFor = (language: string, tsconfig: Tsconfig['options'], more: Partial<FileSettings> = {}): object =>
  swcOptions({
    language,
    tsconfig,
    esm: language.startsWith('m'),
    development: false,
    refresh: false,
    targets: {},
    coreJs: undefined,
    ...more,
  });

const effectOf = ({ options }: Tsconfig): string => JSON.stringify(optionsFor('tsx', options));

/** The settings of `src/`, and the sources that have others. */
function readSettings({ root, sourceTree }: Project): { usual: Tsconfig; exceptions: string[] } {
  const read = createTsconfigReader();
  const usual = read(join(root, 'src/index.ts'));
  const nested = sourceTree().filter(
    ({ name, parentPath }) => /^[jt]sconfig\.json$/.test(name) && parentPath !== dirname(usual.path ?? ''),
  );
  // Only with references can the files under one tsconfig differ.
  const scripts = usual.hasReferences ? sourceTree().filter(({ name }) => SCRIPT_FILE.test(name)) : [];
  const effect = effectOf(usual);
  const differs = (file: string): boolean => read(file).path !== usual.path && effectOf(read(file)) !== effect;
  return {
    usual,
    exceptions: [
      ...nested.map(({ parentPath }) => parentPath + sep),
      ...scripts.map(({ parentPath, name }) => join(parentPath, name)).filter(differs),
    ],
  };
}

function noticeChanges(compiler: Compiler, root: string, usual: Tsconfig): void {
  compiler.hooks.thisCompilation.tap('PrefabSwc', (compilation) => {
    if (!compiler.watchMode) return;
    compilation.hooks.afterSeal.tap('PrefabSwc', () => {
      let now = usual;
      try {
        now = createTsconfigReader()(join(root, 'src/index.ts'));
      } catch (error) {
        addError(compilation, (error as Error).message);
      }
      compilation.fileDependencies.addAll(now.files.filter(isFile));
      compilation.missingDependencies.addAll(now.path ? [] : [join(root, 'tsconfig.json')]);
      const name = relativePath(root, now.path ?? usual.path ?? root);
      if (effectOf(now) !== effectOf(usual))
        addError(compilation, `${name} has changed how scripts are compiled. Start the command again.`);
    });
  });
}

/** Our script loader works out options for each file. This does it beforehand, for a compiler that takes them by rule. */
export function fixedOptions(project: Project): Scripts {
  const { usual, exceptions } = readSettings(project);
  return {
    loader: require.resolve('./swc.loader'),
    prepare: { loader: require.resolve('./before-swc.loader'), codeFilter: MAY_NEED_PREPARING },
    filters: { [require.resolve('./package-syntax.loader')]: CANNOT_WAIT },
    isBuiltIn,
    worthLowering: (options) => ((options as SwcLoaderOptions).onlyNewerSyntax ? NEWER_SYNTAX : undefined),
    usual: { include: project.sourceFolders.map((folder) => folder + sep), exclude: exceptions },
    version: effectOf(usual),
    optionsFor(options, { language, installed, esm }) {
      const { overrides, refresh = false, ...given } = options as SwcLoaderOptions;
      const derived = optionsFor(language, installed ? {} : usual.options, {
        ...given,
        esm,
        refresh: refresh && !installed,
      });
      const { swcrc: _, configFile: _file, ...rest } = overlay(derived, overrides ?? {}) as Record<string, unknown>;
      return rest;
    },
    noticeChanges: (compiler) => noticeChanges(compiler, project.root, usual),
  };
}
