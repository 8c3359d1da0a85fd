import type { Compiler } from 'webpack';

/**
 * In an ES module, webpack also imports its own chunks from `publicPath`, which on a server is the client's URL and no
 * place on disk. So chunks are left relative, and only the URLs that code sees get the prefix.
 */
export class ServerPublicPathPlugin {
  apply(compiler: Compiler): void {
    const { publicPath } = compiler.options.output;
    if (typeof publicPath !== 'string' || publicPath === 'auto') return;
    compiler.options.output.publicPath = 'auto';
    const setter = encodeURIComponent(`__webpack_public_path__ = ${JSON.stringify(publicPath)};`);
    new compiler.webpack.EntryPlugin(compiler.context, `data:text/javascript,${setter}`, { name: undefined }).apply(
      compiler,
    );
  }
}
