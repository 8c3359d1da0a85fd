import type { Compiler, Configuration } from 'webpack';
import { merge } from 'webpack-merge';
import type { Definitions } from '../../../engine/types';
import { LateDefaults, onAssets } from '../../../kit/compilation';
import type { LibraryOptions, Project } from '../../../kit/project';
import { fail } from '../../../shared/schema';
import { FileHeadsPlugin } from '../file-heads';
import { CJS_OUTPUT, ESM_OUTPUT } from '../outputs';
import { addExternals, type Externals } from '../packages';
import { asRequired, libraryExternals, unwrapRequired } from './externals';
import { nameImports } from './import-names';
import { checkPackageFiles } from './package-files';
import { PartsPlugin } from './plugin';
import { injectIntoChunks } from './styles';

const MODERN_MODULE = { ...ESM_OUTPUT, library: { type: 'modern-module' } };

/** A library has no `.env`. What it can know, it learns from its consumer. */
function defineEnv(compiler: Compiler, { engine, format, mode }: Project): void {
  // UMD is loaded by a script tag, where nothing would answer for `process.env`.
  const members =
    format === 'umd'
      ? { MODE: `"${mode}"`, DEV: `${mode !== 'production'}`, PROD: `${mode === 'production'}`, SSR: 'false' }
      : {
          MODE: 'process.env.NODE_ENV',
          DEV: '(process.env.NODE_ENV !== "production")',
          PROD: '(process.env.NODE_ENV === "production")',
          SSR: '(typeof document === "undefined")',
        };
  const isTaken = (taken: Set<string>): boolean => [...taken].some((each) => each.startsWith('import.meta.env'));
  engine.define(compiler, (taken): Definitions => (isTaken(taken) ? {} : { 'import.meta.env': members }));
}

function linkFiles(
  compiler: Compiler,
  project: Project,
  { globals = {}, preserveModules = false }: LibraryOptions,
): void {
  const { output } = compiler.options;
  const format = project.format!;
  const ours = { esm: MODERN_MODULE, cjs: CJS_OUTPUT, umd: undefined }[format];
  const isUnchanged =
    ours && output.library?.type === ours.library.type && !output.library.export && output.asyncChunks !== false;
  if (preserveModules && !isUnchanged)
    fail(
      `"library.preserveModules" writes files that import each other, which ${ours ? 'your own "output.library"' : 'UMD'} cannot do. Use the format 'esm' or 'cjs'.`,
    );
  const packages = libraryExternals(project.packageJson, format, globals);
  const externals: Externals = async (data) => {
    const external = await packages(data);
    if (typeof external !== 'string') return external;
    // CommonJS is converted from ES modules, where an `import` needs no runtime.
    if (data.dependencyType === 'esm') return isUnchanged ? `module-import ${external}` : external;
    return format === 'esm' ? asRequired(data, external) : external;
  };
  const type = ({ esm: 'module-import', cjs: 'commonjs', umd: 'umd' } as const)[format];
  // Applied after the user's own `externals`, so that theirs decide first.
  compiler.hooks.afterPlugins.tap('PrefabExternals', () => addExternals(compiler, type, externals));
  if (format === 'esm') onAssets(compiler, 'requiredPackages', unwrapRequired);
  if (format !== 'umd') onAssets(compiler, 'lazyStyles', injectIntoChunks);
  if (!isUnchanged) return onAssets(compiler, 'linkParts', nameImports);
  if (format === 'cjs') {
    Object.assign(output, structuredClone(MODERN_MODULE));
    compiler.options.externalsType ??= 'commonjs';
  }
  new PartsPlugin(project, preserveModules, packages).apply(compiler);
}

export function libraryConfig(project: Project, options: LibraryOptions): Configuration {
  const format = project.format!;
  const packageName = (project.packageJson.name ?? 'library').replace(/^@.*\//, '');
  const global = options.name ?? packageName.replace(/\W+(.?)/g, (_, letter: string) => letter.toUpperCase());
  const output: Configuration['output'] = {
    esm: MODERN_MODULE,
    cjs: CJS_OUTPUT,
    umd: {
      library: { type: 'umd', name: global.split('.') },
      globalObject: 'typeof self !== "undefined" ? self : this',
      asyncChunks: false,
    },
  }[format];
  return merge(format === 'esm' ? project.engine.staticUrls : {}, {
    // Outside a module, 'auto' needs a script tag, and throws in Node.
    // All formats write the same stylesheet, so its source map and its class names must not depend on `library.name`.
    output: {
      ...output,
      devtoolNamespace: packageName,
      uniqueName: packageName,
      // Otherwise webpack writes `node:test` as `test`.
      environment: { nodePrefixForCoreModules: true },
      ...(format !== 'esm' && project.publicPath === 'auto' && { publicPath: '' }),
    },
    optimization: format === 'umd' ? {} : { nodeEnv: false },
    plugins: [
      { apply: (compiler: Compiler) => linkFiles(compiler, project, options) },
      { apply: (compiler: Compiler) => checkPackageFiles(compiler, project) },
      ...(project.enabled('define') ? [] : [{ apply: (compiler: Compiler) => defineEnv(compiler, project) }]),
      new FileHeadsPlugin(true),
      new LateDefaults((late) => {
        if (late.node && !Object.keys(late.node).length) late.node = false;
      }),
    ],
  });
}
