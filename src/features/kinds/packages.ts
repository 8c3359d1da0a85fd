// What libraries and servers both need, to leave a package out of the bundle.

import type { Compiler, ExternalItemFunctionData, ExternalItemValue } from 'webpack';
import { PLAIN_SCRIPT, STYLESHEET } from '../../shared/file-types';
import { packageNameOf } from '../../shared/packages';
import { toPosix, withoutQuery } from '../../shared/util';

export const runsInNode = (file: string): boolean => PLAIN_SCRIPT.test(file) || file.endsWith('.node');

const HAS_LOADER_OR_QUERY = /[!?]/;

/** The package that a script asks for, if it asks for one in a way that Node or a bundler can repeat later. */
export function packageOf({ request = '', dependencyType, contextInfo }: ExternalItemFunctionData): string | undefined {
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

/** Node's `import` adds no ending, so `lodash/get` must become `lodash/get.js`, unless the package exports it by that name. */
export async function forNodesImport(data: ExternalItemFunctionData, file: string): Promise<string> {
  const request = data.request!;
  const inPackage = toPosix(file).split('/node_modules/').at(-1)!;
  const isShort = request !== packageNameOf(request) && [`${request}.js`, `${request}/index.js`].includes(inPackage);
  const exactly = { ...data, getResolve: () => data.getResolve!({ fullySpecified: true }) };
  return isShort && !(await resolveRequest(exactly)) ? inPackage : request;
}
