import type { RuleSetRule, RuleSetUseItem } from 'webpack';
import { defineFragment } from '../../kit/fragment';
import { flag } from '../../kit/rules';
import { hasConfig } from '../../kit/tool-configs';
import { COMPILED_SCRIPT, SCRIPT_FILE } from '../../shared/file-types';
import * as is from '../../shared/schema';
import { hasOldTarget } from '../../shared/targets';
import { NODE_MODULES, packagePattern } from '../../shared/util';
import { BABEL_CONFIGS, babelLoader } from './babel';
import { findCoreJs } from './core-js';
import { ExtensionsPlugin } from './extensions';
import type { SwcLoaderOptions } from './file-options';
import { fixedOptions } from './fixed-options';
import { pureBabelLoader } from './pure-polyfills';
import { RequestsPlugin } from './requests';
import { compilerAliases, engineTargets } from './swc-options';
import { TsconfigPathsPlugin } from './tsconfig-paths';

export interface ScriptsOptions {
  /** With `'babel'`, your own files go through babel-loader first. @default 'babel' with a Babel config, else 'swc' */
  compiler?: 'swc' | 'babel';
  /** Injects what the targets lack from core-js (core-js-pure for a library). @default false */
  polyfills?: boolean;
  /** Which installed packages to lower. @default true when a target is older than the default ones, else false */
  dependencies?: boolean | string[];
  /** SWC's options, merged over those that the preset derives. @default {} */
  swc?: Record<string, unknown>;
  /** babel-loader's options. Giving them selects Babel. @default {} */
  babel?: Record<string, unknown>;
}

/** Lowering these would make them import themselves, or would polyfill code that runs at build time. */
const NEVER_LOWERED = packagePattern(['core-js', 'core-js-pure', '@swc/helpers', 'css-loader', 'regenerator-runtime']);

export const scripts = defineFragment<ScriptsOptions>()({
  shape: {
    compiler: is.oneOf('swc', 'babel'),
    polyfills: is.boolean,
    dependencies: is.either(is.boolean, is.arrayOf(is.name)),
    swc: is.anyObject,
    babel: is.anyObject,
  },
  config(options, project) {
    const { kind, mode } = project;
    const inNode = kind === 'ssr' || project.commandLine.host === 'tests';
    const targets = inNode ? { node: '20' } : engineTargets(project.targets);
    const coreJs = options.polyfills && kind !== 'ssr' ? findCoreJs(project) : undefined;
    const pure = kind === 'library' && coreJs;
    const swc: SwcLoaderOptions = {
      targets,
      development: mode === 'development',
      coreJs: pure ? undefined : coreJs?.version,
      overrides: options.swc,
    };
    const lower = (): RuleSetUseItem[] => [
      ...(pure ? [pureBabelLoader(targets, pure.version)] : []),
      { loader: require.resolve('./swc.loader'), options: swc },
    ];
    const asked = options.compiler === 'babel' || Boolean(options.babel);
    const babel = options.compiler !== 'swc' && (asked || hasConfig(project, BABEL_CONFIGS));
    const dependencies = options.dependencies ?? (!inNode && hasOldTarget(project.targets));
    const lowered = dependencies === true ? NODE_MODULES : packagePattern(dependencies || []);

    const common: RuleSetRule = {
      test: SCRIPT_FILE,
      dependency: { not: 'url' },
      resourceQuery: { not: flag('raw', 'url', 'inline') },
      // An ES module may leave out extensions, as many published ones do.
      resolve: { fullySpecified: false },
    };
    const compiled = {
      ...common,
      resolve: { ...common.resolve, alias: compilerAliases(pure ? undefined : coreJs?.folder) },
    };
    return {
      module: {
        rules: [
          {
            ...compiled,
            exclude: NODE_MODULES,
            // Whatever "type" package.json has: "commonjs" would forbid `import`, and "module" `require`.
            rules: [{ test: /\.js$/, type: 'javascript/auto' }],
            use: [...lower(), ...(babel ? [babelLoader(project, targets, options.babel, asked)] : [])],
          },
          { ...compiled, include: [COMPILED_SCRIPT, lowered], exclude: NEVER_LOWERED, use: lower() },
          // Other installed scripts are not compiled, and only take the `resolve` setting.
          { ...common },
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
        ...project.engine.speedUpScripts(() => fixedOptions(project)),
      ],
    };
  },
});
