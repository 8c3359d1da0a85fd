import { readdirSync } from 'node:fs';
import { extname } from 'node:path';
import type { RuleSetUseItem } from 'webpack';
import type { Project } from '../../kit/project';

const BABEL_CONFIG = /^(?:\.babelrc(?:\.(?:[cm]?js|json|cts))?|babel\.config\.(?:[cm]?js|json|cts))$/;

export const hasBabelConfig = ({ root, packageFolder, packageJson }: Project): boolean =>
  Boolean(packageJson.babel) ||
  [root, packageFolder].some((folder) => readdirSync(folder).some((name) => BABEL_CONFIG.test(name)));

/** Lets Babel read TypeScript and JSX whether or not the config has their presets. SWC finishes what is left. */
const syntax = (): object => ({
  name: 'webpack-prefab-syntax',
  manipulateOptions({ filename = '' }: { filename?: string }, parser: { plugins: unknown[] }): void {
    const extension = extname(filename);
    if (extension.includes('ts')) parser.plugins.push('typescript');
    if (!extension.endsWith('ts')) parser.plugins.push('jsx');
  },
});

export function babelLoader(
  { packageFolder, root, mode }: Project,
  targets: object,
  given: { plugins?: unknown[] } = {},
): RuleSetUseItem {
  const cwd = readdirSync(root).some((name) => BABEL_CONFIG.test(name)) ? root : packageFolder;
  return {
    loader: require.resolve('babel-loader'),
    options: {
      cwd,
      envName: mode,
      targets,
      sourceType: 'unambiguous',
      ...given,
      plugins: [syntax, ...(given.plugins ?? [])],
    },
  };
}

/** Points the polyfill plugin's imports at the standard behaviour, which its `proposals` option turns away from. */
const stableCoreJs = (): object => ({
  name: 'webpack-prefab-stable-core-js',
  post({ path }: { path: { traverse(visitor: object): void } }): void {
    path.traverse({
      StringLiteral({ node }: { node: { value: string; loc?: unknown } }): void {
        if (!node.loc) node.value = node.value.replace(/^core-js-pure\/(?:features|full)\//, 'core-js-pure/stable/');
      },
    });
  },
});

/** SWC can only polyfill by patching globals, which a library must not do to its consumer. */
export function pureBabelLoader(targets: object, version: string): RuleSetUseItem {
  // The plugin files `.at()` under an old proposal, so proposals are on, and all others of them are declined.
  const shouldInjectPolyfill = (name: string, needed: boolean): boolean =>
    needed && (name === 'esnext.string.at' || !name.startsWith('esnext.'));
  const polyfills = { method: 'usage-pure', version, proposals: true, shouldInjectPolyfill };
  return {
    loader: require.resolve('babel-loader'),
    options: {
      babelrc: false,
      configFile: false,
      browserslistConfigFile: false,
      sourceType: 'unambiguous',
      targets,
      plugins: [[require.resolve('babel-plugin-polyfill-corejs3'), polyfills], stableCoreJs],
    },
  };
}
