import { join } from 'node:path';
import type { Compiler } from 'webpack';
import { addError } from '../../../kit/compilation';
import { readPackage } from '../../../shared/packages';
import { isInside, memo, NODE_MODULES, packagePattern } from '../../../shared/util';
import { packageFolderOf } from '../../../shared/workspace';
import { addExternals, forNodesImport, packageOf, resolveRequest, runsInNode, type Externals } from '../packages';
import { nodeCanLoad } from './loadable';

/** A package that has one of these works out the path of its binary when it runs. */
const FINDS_BINARIES = [
  'bindings',
  'node-gyp-build',
  'node-gyp-build-optional-packages',
  '@mapbox/node-pre-gyp',
  'node-pre-gyp',
];

/** Leaves to Node the packages that it will find from the output folder, in the same version, and can load. */
export class ServerExternalsPlugin {
  constructor(
    private readonly esm: boolean,
    private readonly bundlePackages: boolean | string[] | undefined,
  ) {}

  apply(compiler: Compiler): void {
    const { esm, bundlePackages: wanted } = this;
    const named = packagePattern(Array.isArray(wanted) ? wanted : []);
    const verdicts = new Map<string, Promise<boolean>>();
    const native = new Map<string, boolean>();
    const isNative = (folder: string): boolean =>
      memo(native, folder, () => FINDS_BINARIES.some((name) => readPackage(folder).json.dependencies?.[name]));

    const folders = new Map<string, string>();
    const folderOf = (name: string): string =>
      memo(folders, name, () => packageFolderOf(compiler.outputPath, name) ?? '');

    const decide: Externals = async (data) => {
      const name = packageOf(data);
      // Most names that are no package come from tsconfig's paths, and are not worth resolving twice.
      const file = name && (wanted === false || process.versions.pnp || folderOf(name)) && (await resolveRequest(data));
      if (!file || !NODE_MODULES.test(file) || !runsInNode(file) || named.test(file)) return undefined;
      // An alias resolves outside the package that it names. Under Yarn PnP there are no folders to look in.
      const folder = process.versions.pnp ? readPackage(file).folder : folderOf(name);
      const isSame = folder && isInside(folder, file);
      if (!isSame && wanted !== false) return undefined;
      if (wanted === true && !isNative(folder)) return undefined;

      const byImport = esm && data.dependencyType !== 'commonjs';
      const request = byImport ? await forNodesImport(data, file) : data.request!;
      const loads = (): Promise<boolean> => nodeCanLoad(request, compiler.context, byImport);
      if (typeof wanted !== 'boolean' && !(await memo(verdicts, `${byImport} ${request}`, loads))) return undefined;
      return esm && !byImport ? `node-commonjs ${request}` : request;
    };
    // Applied after the user's own `externals`, so that theirs decide first.
    compiler.hooks.afterPlugins.tap('PrefabExternals', () =>
      addExternals(compiler, esm ? 'module-import' : 'commonjs', decide),
    );
    compiler.hooks.invalid.tap('PrefabExternals', () => folders.clear());
    compiler.hooks.thisCompilation.tap('PrefabExternals', (compilation) =>
      compilation.hooks.finishModules.tap('PrefabExternals', () => {
        for (const [folder] of [...native].filter(([, is]) => is)) {
          const { name } = readPackage(join(folder, '_')).json;
          const cure = `Install it where the program runs. To say that you will, merge externals: { '${name}': 'node-commonjs ${name}' }.`;
          addError(compilation, `${name} looks for its binary when it runs, so it is not bundled. ${cure}`, 'warnings');
        }
      }),
    );
  }
}
