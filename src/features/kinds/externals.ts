import { isBuiltin } from 'node:module';
import type { Compiler, ExternalItemFunctionData, ExternalItemValue } from 'webpack';
import { PLAIN_SCRIPT, SCRIPT_FILE, STYLESHEET } from '../../shared/file-types';
import { packageNameOf, runtimeDependencies, type PackageJson } from '../../shared/packages';
import { NODE_MODULES, withoutQuery } from '../../shared/util';

const runsInNode = (file: string): boolean => PLAIN_SCRIPT.test(file) || file.endsWith('.node');

const HAS_LOADER_OR_QUERY = /[!?]/;
const JSX_RUNTIME = /^react\/jsx(-dev)?-runtime$/;

/** The package that a script asks for, if it asks for one in a way that Node or a bundler can repeat later. */
function packageOf({ request = '', dependencyType, contextInfo }: ExternalItemFunctionData): string | undefined {
  const issuer = withoutQuery(contextInfo?.issuer ?? '');
  if (!issuer || dependencyType === 'url' || STYLESHEET.test(issuer) || HAS_LOADER_OR_QUERY.test(request))
    return undefined;
  // The compiler's own imports, which the project need not have installed.
  if (request.startsWith('@swc/helpers/_/')) return undefined;
  return packageNameOf(request);
}

export const resolveRequest = (data: ExternalItemFunctionData): Promise<string | undefined> =>
  (data.getResolve!() as (context: string, request: string) => Promise<string>)(data.context!, data.request!).catch(
    () => undefined,
  );

export type Externals = (data: ExternalItemFunctionData) => Promise<ExternalItemValue | undefined>;

export function addExternals(compiler: Compiler, type: 'module-import' | 'commonjs' | 'umd', decide: Externals): void {
  const external = (data: ExternalItemFunctionData): Promise<ExternalItemValue> =>
    decide(data) as Promise<ExternalItemValue>;
  new compiler.webpack.ExternalsPlugin(type, external).apply(compiler);
}

/** Leaves a library's dependencies and peers to its consumer, except their stylesheets and assets. */
export function libraryExternals(
  packageJson: PackageJson,
  format: 'esm' | 'cjs' | 'umd',
  globals: Record<string, string>,
): Externals {
  const names = new Set([...runtimeDependencies(packageJson), ...Object.keys(globals)]);
  return async (data) => {
    const name = packageOf(data);
    const request = data.request!;
    if (!name || !(names.has(name) || names.has(request) || isBuiltin(request))) return undefined;
    const file = await resolveRequest(data);
    // A built-in's name that resolves is an installed polyfill, and is bundled like any undeclared package.
    if (file ? !names.has(name) && !names.has(request) : STYLESHEET.test(request)) return undefined;
    if (file && !runsInNode(file) && !SCRIPT_FILE.test(file)) return undefined;
    if (format !== 'umd') return request;
    // React's UMD global has no JSX runtime, and that runtime is a few lines over React itself.
    if (JSX_RUNTIME.test(request) && file && !globals[request]) return undefined;
    const root = globals[request]?.split('.') ?? request;
    return { root, commonjs: request, commonjs2: request, amd: request };
  };
}

/** Leaves installed scripts to Node. Linked workspace packages and stylesheets are still compiled. */
export class ServerExternalsPlugin {
  constructor(private readonly esm: boolean) {}

  apply(compiler: Compiler): void {
    const decide: Externals = async (data) => {
      const name = packageOf(data);
      const file = name && (await resolveRequest(data));
      // An alias resolves outside the package that it names, and Node knows nothing of it.
      const installed =
        file && NODE_MODULES.test(file) && file.replaceAll('\\', '/').includes(`/node_modules/${name}/`);
      if (!installed || !runsInNode(file)) return undefined;
      if (this.esm && data.dependencyType === 'commonjs') return `node-commonjs ${data.request}`;
      // Node's ESM loader adds no extension to `lodash/get`.
      const inPackage = file.replaceAll('\\', '/').split('/node_modules/').at(-1)!;
      const abbreviated =
        data.request !== name && [`${data.request}.js`, `${data.request}/index.js`].includes(inPackage);
      return this.esm && abbreviated && !(await resolvesExactly(data)) ? inPackage : data.request;
    };
    // Applied after the user's own `externals`, so that theirs decide first.
    compiler.hooks.afterPlugins.tap('PrefabExternals', () =>
      addExternals(compiler, this.esm ? 'module-import' : 'commonjs', decide),
    );
  }
}

const resolvesExactly = (data: ExternalItemFunctionData): Promise<unknown> =>
  resolveRequest({ ...data, getResolve: () => data.getResolve!({ fullySpecified: true }) });
