import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Compiler, Configuration } from 'webpack';
import { onAssets } from '../../../kit/compilation';
import { LateDefaults } from '../../../kit/compilation';
import type { LibraryOptions, Project } from '../../../kit/project';
import { fail } from '../../../shared/schema';
import { addExternals, libraryExternals, type Externals } from '../externals';
import { FileHeadsPlugin } from '../file-heads';
import { CJS_OUTPUT, ESM_OUTPUT } from '../outputs';
import { nameImports } from './import-names';
import { checkPackageFiles } from './package-files';
import { PartsPlugin } from './plugin';
import { injectIntoChunks } from './styles';

const MODERN_MODULE = { ...ESM_OUTPUT, library: { type: 'modern-module' } };
const MAY_SPLIT = /\bimport\s*\(|import\.meta\.glob|^\s*['"]use (?:client|server)['"]/m;

/** A library that is sure to be one file is spared the search for its parts. */
function mayHaveParts({ options: { entry } }: Compiler, { sourceTree }: Project): boolean {
  if (typeof entry === 'function' || Object.keys(entry).length > 1) return true;
  const scripts = sourceTree().filter((each) => each.isFile() && /\.(?:[cm]?[jt]sx?|vue|svelte)$/.test(each.name));
  return scripts.some(({ parentPath, name }) => MAY_SPLIT.test(readFileSync(join(parentPath, name), 'utf8')));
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
  const hasParts = isUnchanged && (preserveModules || mayHaveParts(compiler, project));
  const packages = libraryExternals(project.packageJson, format, globals);
  const type = ({ esm: 'module-import', cjs: 'commonjs', umd: 'umd' } as const)[format];
  // CommonJS in parts is converted from ES modules, where an `import` needs no runtime.
  const asImports: Externals = async (data) => {
    const external = await packages(data);
    return external && data.dependencyType === 'esm' ? `module-import ${data.request}` : external;
  };
  // Applied after the user's own `externals`, so that theirs decide first.
  compiler.hooks.afterPlugins.tap('PrefabExternals', () =>
    addExternals(compiler, type, hasParts ? asImports : packages),
  );
  if (format !== 'umd') onAssets(compiler, 'lazyStyles', injectIntoChunks);
  if (!hasParts) return onAssets(compiler, 'linkParts', nameImports);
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
  return {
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
      new FileHeadsPlugin(true),
      new LateDefaults((late) => {
        if (late.node && !Object.keys(late.node).length) late.node = false;
      }),
    ],
  };
}
