import type { Compiler } from 'webpack';
import type { Engine } from '../../engine/types';
import { changeLoader } from '../../kit/rules';

/** Adds Fast Refresh where the dev server has hot reload, and tells the script loader to prepare components for it. */
export class FastRefreshPlugin {
  constructor(private readonly engine: Engine) {}

  apply(compiler: Compiler): void {
    const { devServer, module } = compiler.options;
    if (devServer && devServer.hot === false) return;
    if (!this.engine.hasPlugin(compiler, 'refresh')) this.engine.reactRefresh(compiler);
    module.rules = changeLoader(module.rules, require.resolve('./swc.loader'), (item) => ({
      ...item,
      options: { ...item.options, refresh: true },
    }));
  }
}
