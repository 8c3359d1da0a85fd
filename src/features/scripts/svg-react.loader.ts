import type { Config, Plugin } from '@svgr/core';
import type { LoaderContext } from 'webpack';
import { sourceError } from '../../shared/errors';
import { assertPeers, findPackage, isOlder, loadPeer } from '../../shared/peers';
import { relativePath } from '../../shared/util';
import { withOwnNames } from './svg-names';

export default async function svgReact(this: LoaderContext<Config>, svg: string): Promise<string> {
  const root = this.rootContext;
  const feature = `${relativePath(root, this.resourcePath)}?react`;
  assertPeers(root, feature, ['@svgr/core', '@svgr/plugin-jsx']);
  const { transform } = loadPeer<typeof import('@svgr/core')>(root, feature, '@svgr/core');
  const given = this.getOptions();
  // From React 19 on, `ref` is a prop like any other.
  const ref = isOlder(findPackage(root, 'react')?.json.version ?? '0', '19');
  // SVGR passes over these two options unless it has the plugin.
  const optimizes = given.svgo ?? Boolean(given.svgoConfig);
  const plugins = (given.plugins ?? [...(optimizes ? ['@svgr/plugin-svgo'] : []), '@svgr/plugin-jsx']).map((plugin) =>
    typeof plugin === 'string' ? loadPeer<Plugin>(root, feature, plugin) : plugin,
  );
  return transform(
    withOwnNames(svg),
    { runtimeConfig: false, ref, ...given, plugins },
    { filePath: this.resourcePath },
  ).catch((error: Error) => {
    throw sourceError(root, this.resourcePath, `this is not a valid SVG: ${error.message.split('\n')[0]}`);
  });
}
