import type { RuleSetUseItem } from 'webpack';
import { known } from '../../kit/loader';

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
  const polyfills = {
    method: 'usage-pure',
    version,
    proposals: true,
    shouldInjectPolyfill: known(shouldInjectPolyfill),
  };
  return {
    loader: require.resolve('babel-loader'),
    options: {
      babelrc: false,
      configFile: false,
      browserslistConfigFile: false,
      sourceType: 'unambiguous',
      targets,
      plugins: [[require.resolve('babel-plugin-polyfill-corejs3'), polyfills], known(stableCoreJs)],
    },
  };
}
