import type { Compiler } from 'webpack';

const strictApply = (interceptors: string): string => `${interceptors}.push(function (execution) {
  var hot = execution.module.hot, apply = hot && hot.apply;
  if (apply) hot.apply = function (options) {
    return apply(options && options.onUnaccepted ? Object.assign({}, options, { ignoreUnaccepted: false }) : options);
  };
});`;

/**
 * Has an update that no module accepts fail, so that the page reloads. The client of webpack-dev-server 6.4.1
 * (`process-update.js` in webpack-dev-middleware 8.9.1) ignores it, and then only looks for the edited modules among the
 * renewed ones. So it misses one that was accepted and then passed on with `hot.invalidate()`, as the proxy of a lazy
 * import and Fast Refresh both do.
 */
export function failUnacceptedUpdates(compiler: Compiler): void {
  const { RuntimeGlobals, RuntimeModule } = compiler.webpack;
  class StrictApply extends RuntimeModule {
    override generate = (): string => strictApply(RuntimeGlobals.interceptModuleExecution);
  }
  compiler.hooks.thisCompilation.tap('PrefabUpdates', (compilation) => {
    compilation.hooks.runtimeRequirementInTree
      .for(RuntimeGlobals.interceptModuleExecution)
      .tap('PrefabUpdates', (chunk) => {
        compilation.addRuntimeModule(chunk, new StrictApply('unaccepted updates', RuntimeModule.STAGE_TRIGGER));
      });
  });
}
