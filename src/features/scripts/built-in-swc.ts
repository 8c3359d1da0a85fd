import { dirname, join, sep } from 'node:path';
import type { Compiler, RuleSetRule } from 'webpack';
import { addError } from '../../kit/compilation';
import type { Project } from '../../kit/project';
import { changeRulesWith, type LoaderItem } from '../../kit/rules';
import { SCRIPT_FILE } from '../../shared/file-types';
import { overlay } from '../../shared/overlay';
import { isFile, NODE_MODULES, relativePath } from '../../shared/util';
import type { SwcLoaderOptions } from './file-options';
import { PRAGMA } from './jsx-pragma.loader';
import { swcOptions, type FileSettings } from './swc-options';
import { createTsconfigReader, type Tsconfig } from './tsconfig';

const LANGUAGES = ['tsx', 'ts', 'js', 'jsx', 'mts', 'mjs', 'cts', 'cjs'];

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

/** Hands the usual script to the bundler's own SWC, whose options are fixed for each rule. Any other keeps our loader. */
export class BuiltInSwcPlugin {
  readonly #project: Project;
  readonly #usual: Tsconfig;
  /** These two are part of the cache's version. */
  readonly effect: string;
  readonly exceptions: string[];

  constructor(
    private readonly loader: string,
    project: Project,
  ) {
    const { usual, exceptions } = readSettings(project);
    this.#project = project;
    this.#usual = usual;
    this.effect = effectOf(usual);
    this.exceptions = exceptions;
  }

  apply(compiler: Compiler): void {
    const { module } = compiler.options;
    compiler.hooks.afterPlugins.tap('PrefabSwc', () => {
      module.rules = changeRulesWith(module.rules, require.resolve('./swc.loader'), ({ use: _, ...rule }, use, at) => ({
        ...rule,
        oneOf: [
          { include: NODE_MODULES, oneOf: [...this.byLanguage(use, at, true), { use }] },
          {
            include: this.#project.sourceFolders.map((folder) => folder + sep),
            exclude: this.exceptions,
            oneOf: [...this.byLanguage(use, at, false), { use }],
          },
          { use },
        ],
      }));
    });
    this.noticeChanges(compiler);
  }

  private byLanguage(use: LoaderItem[], at: number, installed: boolean): RuleSetRule[] {
    const ours = use[at]!;
    const { overrides, refresh = false, ...given } = ours.options as unknown as SwcLoaderOptions;
    const rule = (language: string, more?: Partial<FileSettings>): RuleSetRule => {
      const derived = optionsFor(language, installed ? {} : this.#usual.options, {
        ...given,
        refresh: refresh && !installed,
        ...more,
      });
      const { swcrc: _, configFile: _file, ...options } = overlay(derived, overrides ?? {}) as Record<string, unknown>;
      const first = { ...ours, loader: require.resolve('./jsx-pragma.loader'), codeFilter: PRAGMA };
      return {
        test: new RegExp(`\\.${language}$`),
        use: use.toSpliced(at, 1, { loader: this.loader, options }, first),
      };
    };
    const inModulePackage = { ...rule('js', { esm: true }), descriptionData: { type: 'module' } };
    return [...(installed ? [inModulePackage] : []), ...LANGUAGES.map((language) => rule(language))];
  }

  private noticeChanges(compiler: Compiler): void {
    const { root } = this.#project;
    compiler.hooks.thisCompilation.tap('PrefabSwc', (compilation) => {
      if (!compiler.watchMode) return;
      compilation.hooks.afterSeal.tap('PrefabSwc', () => {
        let now = this.#usual;
        try {
          now = createTsconfigReader()(join(root, 'src/index.ts'));
        } catch (error) {
          addError(compilation, (error as Error).message);
        }
        compilation.fileDependencies.addAll(now.files.filter(isFile));
        compilation.missingDependencies.addAll(now.path ? [] : [join(root, 'tsconfig.json')]);
        const name = relativePath(root, now.path ?? this.#usual.path ?? root);
        if (effectOf(now) !== this.effect)
          addError(compilation, `${name} has changed how scripts are compiled. Start the command again.`);
      });
    });
  }
}
