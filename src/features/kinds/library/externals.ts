// What a library leaves to its consumer.

import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import type { Compilation, ExternalItemFunctionData } from 'webpack';
import { replaceIn } from '../../../engine/replace';
import { SCRIPT_FILE, isScript, STYLESHEET } from '../../../shared/file-types';
import { runtimeDependencies, type PackageJson } from '../../../shared/packages';
import { literal } from '../../../shared/serialize';
import { escapeRegExp, isFile, withoutQuery } from '../../../shared/util';
import { forNodesImport, packageOf, resolveRequest, runsInNode, type Externals } from '../packages';

const JSX_RUNTIME = /^react\/jsx(-dev)?-runtime$/;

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
    if (format === 'cjs') return request;
    if (format === 'esm') return file ? forNodesImport(data, file) : request;
    // React's UMD global has no JSX runtime, and that runtime is a few lines over React itself.
    if (JSX_RUNTIME.test(request) && file && !globals[request]) return undefined;
    const root = globals[request]?.split('.') ?? request;
    return { root, commonjs: request, commonjs2: request, amd: request };
  };
}

const REQUIRED = '~required/';
const REQUIRED_IMPORT =
  /import\s*(?:\*\s*as\s+([\w$]+)|([\w$]+)|\{\s*default as ([\w$]+)\s*\})\s*from\s*["']~required\/([^"']+)["'];?/g;

/** Whether the code copes without the package: `try { require('fancy') } catch {}` */
function isTried({ contextInfo, request }: ExternalItemFunctionData): boolean {
  const issuer = withoutQuery(contextInfo?.issuer ?? '');
  const call = String.raw`\btry\s*\{(?:(?!\bcatch\b|\bfinally\b)[^])*?\brequire\(\s*["'\x60]${escapeRegExp(request!)}["'\x60]`;
  return isFile(issuer) && new RegExp(call).test(readFileSync(issuer, 'utf8'));
}

/**
 * What `require()` of a dependency becomes in an ES module. An import would fail the whole library where an optional package is
 * missing. So that one is asked of Node, and anywhere else it throws, as it would have.
 */
export const asRequired = (data: ExternalItemFunctionData, request: string): string =>
  isTried(data)
    ? `var globalThis.process.getBuiltinModule("module").createRequire(import.meta.url)(${literal(request)})`
    : `module ${REQUIRED}${request}`;

/** An import of CommonJS has `module.exports` as its default, and no other name that this lacks. Any other is an ES module. */
const AS_REQUIRE_GIVES =
  '(function (all) { return all.default != null && Object.keys(all).every(function (name) { return /^(default|__esModule|module\\.exports)$/.test(name) || name in Object(all.default); }) ? all.default : all; })';

/** `import * as x from "~required/dep"` -> `import * as x_all from "dep"; var x = (…)(x_all);` */
export function unwrapRequired(compilation: Compilation): void {
  for (const { name, source } of compilation.getAssets().filter((asset) => isScript(asset.name))) {
    const edited = replaceIn(compilation.compiler, source, REQUIRED_IMPORT, ([, all, ...rest]) => {
      const [variable, request] = [all ?? rest[0] ?? rest[1]!, rest[2]!];
      const value = `${AS_REQUIRE_GIVES}(${variable}_all)${all ? '' : '.default'}`;
      return `import * as ${variable}_all from ${literal(request)}; var ${variable} = ${value};`;
    });
    if (edited !== source) compilation.updateAsset(name, edited);
  }
}
