import { join } from 'node:path';
import type { Compiler } from 'webpack';
import { verbatimUrls } from '../../kit/linking';
import type { Context } from '../../kit/project';
import { readPackage } from '../../shared/packages';
import { isFile } from '../../shared/util';
import { writeAssetManifest } from './asset-manifest';
import { addRoutes } from './dev-server';
import { buildServiceWorker } from './service-worker';

/** What react-scripts does that no option can say. */
export class CreateReactAppPlugin {
  readonly #context: Context;

  constructor(context: Context) {
    this.#context = context;
  }

  apply(compiler: Compiler): void {
    const { root, mode, serve } = this.#context;
    // A script in public/ is often replaced when the app is deployed, so it must keep its name.
    verbatimUrls.set(compiler, true);
    new compiler.webpack.IgnorePlugin({ resourceRegExp: /^\.\/locale$/, contextRegExp: /moment$/ }).apply(compiler);
    writeAssetManifest(compiler);
    if (serve) addRoutes(compiler, readPackage(root).json.proxy);
    const worker = ['mjs', 'js', 'ts', 'tsx', 'jsx'].map((end) => join(root, `src/service-worker.${end}`)).find(isFile);
    if (worker && mode === 'production') buildServiceWorker(compiler, worker);
  }
}
