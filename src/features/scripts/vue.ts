import type { Compiler, RuleSetRule } from 'webpack';
import { engineOf } from '../../kit/compilation';
import { flag, isRule, ownedBy, takesVueFiles } from '../../kit/rules';
import { findPeer, peerProblem } from '../../shared/peers';

const FEATURE_FLAGS = {
  __VUE_OPTIONS_API__: 'true',
  __VUE_PROD_DEVTOOLS__: 'false',
  __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: 'false',
};

/** Adds the `.vue` rule late: vue-loader wants it at the top level, where a user's rule could not displace it. */
export class VuePlugin {
  constructor(private readonly library: boolean) {}

  apply(compiler: Compiler): void {
    const { context, options } = compiler;
    const usable = !peerProblem(context, 'Vue', ['vue-loader', 'vue']);
    const loader = usable ? findPeer(context, 'vue-loader') : undefined;
    if (!options.module.rules.filter(isRule).some(takesVueFiles)) {
      // A project may use Vue without single-file components, so a missing or old loader only matters at the first one.
      const use = loader ? [{ loader }] : [require.resolve('./vue-needs-loader.loader')];
      const rule: RuleSetRule = { test: /\.vue$/, resourceQuery: { not: flag('raw', 'url') }, use };
      options.module.rules = [ownedBy({ fragment: 'vue', rank: 'built-in' }, rule), ...options.module.rules];
    }
    if (loader && !engineOf(compiler).hasPlugin(compiler, 'vue')) {
      const { VueLoaderPlugin } = require(loader) as { VueLoaderPlugin: new () => { apply(compiler: Compiler): void } };
      new VueLoaderPlugin().apply(compiler);
    }
    if (this.library) return;
    engineOf(compiler).define(compiler, (taken) =>
      Object.fromEntries(Object.entries(FEATURE_FLAGS).filter(([name]) => !taken.has(name))),
    );
  }
}
