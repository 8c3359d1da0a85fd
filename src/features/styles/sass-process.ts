import type { AsyncCompiler } from 'sass-embedded';
import type { Compiler } from 'webpack';
import { STAGES } from '../../engine/stages';
import { memo } from '../../shared/util';

type Sass = typeof import('sass-embedded');

/** The running process of each compiler that has needed one. */
const processes = new WeakMap<Compiler, { running?: Promise<AsyncCompiler> }>();

function processOf(compiler: Compiler, sass: Sass): Promise<AsyncCompiler> {
  const state: { running?: Promise<AsyncCompiler> } = memo(processes, compiler, () => {
    const stop = async (): Promise<void> => {
      const { running } = state;
      state.running = undefined;
      await (await running)?.dispose();
    };
    compiler.hooks.shutdown.tapPromise('PrefabSass', stop);
    // A single build is done with Sass long before it needs the most memory.
    compiler.hooks.finishMake.tapPromise({ name: 'PrefabSass', stage: STAGES.finishMake.stopSass }, async () => {
      if (!compiler.watchMode) await stop();
    });
    return {};
  });
  return (state.running ??= sass.initAsyncCompiler());
}

/** sass-loader's `implementation`: one Sass process for a whole build, child compilers included. */
export function sassFor(compiler: Compiler): Pick<Sass, 'info' | 'compileStringAsync'> {
  const sass = require('sass-embedded') as Sass;
  return {
    info: sass.info,
    compileStringAsync: async (source, options) =>
      (await processOf(compiler, sass)).compileStringAsync(source, options),
  };
}
