import type { RuleSetRule } from 'webpack';
import { defineFragment } from '../../kit/fragment';
import { projectOf, type Project } from '../../kit/project';
import { flag } from '../../kit/rules';
import { COMPILED_SCRIPT, SCRIPT_FILE } from '../../shared/file-types';
import * as is from '../../shared/schema';
import { NODE_MODULES, packagePattern } from '../../shared/util';
import { resolvingFor, runsInNode, scriptChain } from './chain';
import { ExtensionsPlugin } from './extensions';
import { fixedOptions } from './fixed-options';
import { LowerChunksPlugin } from './lower-chunks';
import { lacksLittle } from './newer-syntax';
import type { ScriptsOptions } from './options';
import { RequestsPlugin } from './requests';
import { TsconfigPathsPlugin } from './tsconfig-paths';

/** Lowering these would make them import themselves, or would polyfill code that runs at build time. */
const NEVER_LOWERED = packagePattern(['core-js', 'core-js-pure', '@swc/helpers', 'css-loader', 'regenerator-runtime']);

/**
 * Where packages are lowered. It costs least on finished chunks, once they are minified. Old targets and polyfills need each
 * module, and so does a rebuild that must be quick.
 */
function loweringFor(
  { dependencies, polyfills }: ScriptsOptions,
  project: Project,
): 'none' | 'chunks' | 'newer modules' | 'modules' {
  if (dependencies !== undefined) return dependencies ? 'modules' : 'none';
  if (project.kind === 'node' && !project.host)
    return /^node (?:\d|1[0-6])\./.test(project.targets[0]!) ? 'modules' : 'newer modules';
  if (runsInNode(project)) return 'none';
  if (!lacksLittle(project.targets) || polyfills) return 'modules';
  return project.enabled('minify') && !project.serve ? 'chunks' : 'newer modules';
}

export const scripts = defineFragment<ScriptsOptions>({
  name: 'scripts',
  schema: is.options<ScriptsOptions>({
    compiler: is.oneOf('swc', 'babel'),
    polyfills: is.boolean,
    dependencies: is.either(is.boolean, is.arrayOf(is.name)),
    swc: is.anyObject,
    babel: is.anyObject,
  }),
  config(options, context) {
    const project = projectOf(context);
    const use = context.scriptLoaders();
    const lowering = loweringFor(options, project);
    const { dependencies = lowering.endsWith('modules') } = options;
    const lowered = dependencies === true ? NODE_MODULES : packagePattern(dependencies || []);

    const common: RuleSetRule = {
      test: SCRIPT_FILE,
      dependency: { not: 'url' },
      resourceQuery: { not: flag('raw', 'url', 'inline') },
      // An ES module may leave out extensions, as many published ones do.
      resolve: { fullySpecified: false },
    };
    const compiled = { ...common, resolve: resolvingFor(use) };
    return {
      module: {
        rules: [
          {
            ...compiled,
            exclude: NODE_MODULES,
            // Whatever "type" package.json has: "commonjs" would forbid `import`, and "module" `require`.
            rules: [{ test: /\.js$/, type: 'javascript/auto' }],
            use,
          },
          {
            ...compiled,
            include: [COMPILED_SCRIPT, lowered],
            exclude: NEVER_LOWERED,
            use: scriptChain(options, project, lowering === 'newer modules' ? 'newer syntax' : 'package'),
          },
          { ...common, use: [{ loader: require.resolve('./package-syntax.loader') }] },
        ],
      },
      resolve: {
        // TypeScript has you write './x.js' for './x.ts'.
        extensionAlias: {
          '.js': ['.js', '.ts', '.tsx'],
          '.jsx': ['.jsx', '.tsx'],
          '.mjs': ['.mjs', '.mts'],
          '.cjs': ['.cjs', '.cts'],
        },
      },
      plugins: [
        new ExtensionsPlugin(['.tsx', '.ts', '.js', '.jsx', '.mjs', '.mts', '.cjs', '.json', '.wasm']),
        new TsconfigPathsPlugin(project),
        new RequestsPlugin(project),
        ...(runsInNode(project) || project.serve
          ? []
          : [new LowerChunksPlugin(project.targets, lowering === 'chunks')]),
        ...project.engine.speedUpScripts(() => fixedOptions(project)),
      ],
    };
  },
});
