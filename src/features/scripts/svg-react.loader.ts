import type { LoaderContext } from 'webpack';
import { sourceError } from '../../shared/errors';
import { assertPeers, loadPeer } from '../../shared/peers';
import { relativePath } from '../../shared/util';

export default async function svgReact(this: LoaderContext<unknown>, svg: string): Promise<string> {
  const root = this.rootContext;
  const feature = `${relativePath(root, this.resourcePath)}?react`;
  assertPeers(root, feature, ['@svgr/core', '@svgr/plugin-jsx']);
  const { transform } = loadPeer<typeof import('@svgr/core')>(root, feature, '@svgr/core');
  const jsx = loadPeer<import('@svgr/core').Plugin>(root, feature, '@svgr/plugin-jsx');
  return transform(
    svg,
    { plugins: [jsx], ref: true, titleProp: true, runtimeConfig: false },
    { filePath: this.resourcePath },
  ).catch((error: Error) => {
    throw sourceError(root, this.resourcePath, `this is not a valid SVG: ${error.message.split('\n')[0]}`);
  });
}
