import { posix } from 'node:path';
import type { Compiler } from 'webpack';
import { isStyleOnly } from '../../shared/file-types';
import { findPeer } from '../../shared/peers';
import { keepHotFile } from './hot';
import { writeMixManifest, type ManifestSettings } from './manifest';

export const BY_NAME = '[name].js';

/** What Laravel Mix does that no option can say. */
export class LaravelMixPlugin {
  constructor(
    private readonly manifest: ManifestSettings | undefined,
    private readonly serve: boolean,
  ) {}

  apply(compiler: Compiler): void {
    const { entry, output, target } = compiler.options;
    const [first = 'js/app'] = Object.entries(entry).find(([, each]) => !isStyleOnly(each.import)) ?? [];
    // A lazy chunk without a name lands beside the first entry.
    if (output.chunkFilename === BY_NAME)
      output.chunkFilename = ({ chunk }) => (chunk?.name ? BY_NAME : posix.join(posix.dirname(first), BY_NAME));
    if (this.manifest) writeMixManifest(compiler, this.manifest);
    // A server's bundle is built beside the running dev server, and has Node's own globals.
    if (/node/.test(String(target).replace(/browserslist:.*/, ''))) return;
    keepHotFile(compiler, this.serve);
    const [process, buffer] = ['process/browser.js', 'buffer/'].map((request) => findPeer(compiler.context, request));
    new compiler.webpack.ProvidePlugin({
      ...(process && { process }),
      ...(buffer && { Buffer: [buffer, 'Buffer'] }),
    }).apply(compiler);
  }
}
