// The features are typed against webpack, whose compiler Rspack's mirrors. Here the two views meet.

import type * as Rspack from '@rspack/core';
import type { Compilation, Compiler, Configuration } from 'webpack';

export const own = (compiler: Compiler): Rspack.Compiler => compiler as unknown as Rspack.Compiler;
export const ownCompilation = (compilation: Compilation): Rspack.Compilation =>
  compilation as unknown as Rspack.Compilation;
export const asCommon = (config: Rspack.Configuration): Configuration => config as Configuration;

/** Rspack reads its options and its built-in plugins once, when the first build starts. This runs just before. */
export function beforeFirstBuild(compiler: Compiler, run: () => void): void {
  let started = false;
  for (const hook of [compiler.hooks.beforeRun, compiler.hooks.watchRun]) {
    hook.tap('Prefab', () => {
      if (!started) run();
      started = true;
    });
  }
}

/** After every plugin that copies or reads the rules, as vue-loader's does. */
export function addRules(compiler: Compiler, ...rules: Rspack.RuleSetRule[]): void {
  compiler.hooks.afterPlugins.tap('Prefab', () => {
    const { module } = own(compiler).options;
    module.rules = [...module.rules, ...rules];
  });
}
