import type { Compiler } from 'webpack';
import { asRequest } from './loader-tools';

/** Puts loaders of ours in the place of the Stimulus bridge's, which reach into a part of webpack that has moved. */
export class StimulusBridgePlugin {
  constructor(private readonly controllers: string) {}

  apply(compiler: Compiler): void {
    const { resolveLoader } = compiler.options;
    const lazy = require.resolve('./lazy-controller.loader');
    const names = ['', '.js'].map((end) => [`@symfony/stimulus-bridge/lazy-controller-loader${end}`, lazy]);
    resolveLoader.alias = { ...Object.fromEntries(names), ...resolveLoader.alias } as typeof resolveLoader.alias;

    const [loader, file] = [require.resolve('./controllers.loader'), this.controllers].map(asRequest);
    new compiler.webpack.NormalModuleReplacementPlugin(
      /^\.\/webpack\/loader!@symfony\/stimulus-bridge\/controllers\.json$/,
      (data: { request: string }) => void (data.request = `${file}.js!=!${loader}!${file}`),
    ).apply(compiler);
  }
}
