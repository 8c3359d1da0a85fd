import type { RuleSetRule, RuleSetUseItem } from 'webpack';
import { isForNode, type Project } from '../../kit/project';
import { hasConfig } from '../../kit/tool-configs';
import { overlay } from '../../shared/overlay';
import { BABEL_CONFIGS, babelLoader } from './babel';
import { findCoreJs } from './core-js';
import type { SwcLoaderOptions } from './file-options';
import type { ScriptsOptions } from './options';
import { pureBabelLoader } from './pure-polyfills';
import { compilerAliases, engineTargets } from './swc-options';

export const SWC_LOADER = require.resolve('./swc.loader');

export const runsInNode = ({ kind, host }: Project): boolean => isForNode(kind) || host === 'jest' || host === 'vitest';

/** The loaders for a script. Only the project's own files go through Babel. */
export function scriptChain(
  options: ScriptsOptions,
  project: Project,
  files: 'own' | 'package' | 'newer syntax',
): RuleSetUseItem[] {
  const { kind, mode } = project;
  const targets = runsInNode(project) && kind !== 'node' ? { node: '20' } : engineTargets(project.targets);
  const coreJs = options.polyfills && !isForNode(kind) ? findCoreJs(project) : undefined;
  const pure = kind === 'library' && coreJs;
  const swc: SwcLoaderOptions = {
    targets,
    development: mode === 'development',
    ...(coreJs && !pure && { coreJs: coreJs.version, coreJsFolder: coreJs.folder }),
    // SWC would drop a comment inside JSX.
    overrides: project.keepsComments ? overlay({ jsc: { preserveAllComments: true } }, options.swc) : options.swc,
    ...(files === 'newer syntax' && { onlyNewerSyntax: true }),
  };
  const asked = options.compiler === 'babel' || Boolean(options.babel);
  const babel = files === 'own' && options.compiler !== 'swc' && (asked || hasConfig(project, BABEL_CONFIGS));
  return [
    ...(pure ? [pureBabelLoader(targets, pure.version)] : []),
    { loader: SWC_LOADER, options: swc },
    ...(babel ? [babelLoader(project, targets, options.babel, asked)] : []),
  ];
}

/** What a rule needs, to find what these loaders import. Nothing for other loaders. */
export function resolvingFor(use: unknown[]): RuleSetRule['resolve'] {
  const swc = (use as { loader?: string; options: SwcLoaderOptions }[]).find((item) => item?.loader === SWC_LOADER);
  // An ES module may leave out extensions, as many published ones do.
  return swc && { fullySpecified: false, alias: compilerAliases(swc.options.coreJsFolder) };
}
