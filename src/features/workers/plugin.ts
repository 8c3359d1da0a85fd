import { basename, extname } from 'node:path';
import type { Compiler } from 'webpack';
import type { Engine } from '../../engine/types';
import { startOf } from '../../engine/worker-starts';
import { addError, onAssets } from '../../kit/compilation';
import { sourceError } from '../../shared/errors';
import { escapeRequest } from '../../shared/util';

const OTHER_ORIGIN = /^(?:https?:)?\/\//;

/** At the root, since it only controls pages below its own folder, and without a hash, since an update comes by the same URL. */
const serviceWorkerName = (file: string): string => `${basename(file, extname(file))}.js`;

/** Gives service workers their place, and has workers start where scripts come from another origin. */
export class WorkersPlugin {
  constructor(
    /** Whether the page comes from another server than the scripts do. */
    private readonly behindBackEnd: boolean,
    private readonly engine: Engine,
  ) {}

  apply(compiler: Compiler): void {
    const { publicPath } = compiler.options.output;
    const elsewhere = typeof publicPath === 'string' && OTHER_ORIGIN.test(publicPath);
    this.engine.workers(compiler, serviceWorkerName);
    if (!elsewhere && !this.behindBackEnd) return;

    new compiler.webpack.ProvidePlugin({
      Worker: [escapeRequest(require.resolve('./any-origin')), 'AnyOriginWorker'],
    }).apply(compiler);
    if (!elsewhere) return;
    onAssets(compiler, 'workerOrigins', (compilation) => {
      if (compiler.options.output.workerPublicPath) return;
      for (const start of [...compilation.chunks].map((chunk) => startOf(compilation, chunk))) {
        if (!start || start.kind === 'other') continue;
        const cause =
          `this is a ${start.kind}, which a browser only loads from the page's own origin, and "publicPath" is ${publicPath}. ` +
          "If the page is on another one, serve this file from there too, and merge output.workerPublicPath: '/'.";
        addError(compilation, sourceError(compiler.context, start.file, cause).message, 'warnings');
      }
    });
  }
}
