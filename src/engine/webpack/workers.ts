import type { Compiler } from 'webpack';
import { digest } from '../../shared/util';
import { startOf } from '../worker-starts';
import { AUDIO_WORKLET_CALLS } from '../worklets';

export function workers(compiler: Compiler, nameOf: (source: string) => string): void {
  const { parser } = compiler.options.module;
  parser.javascript = { worklet: ['...', ...AUDIO_WORKLET_CALLS.slice(1)], ...parser.javascript };
  compiler.hooks.thisCompilation.tap('PrefabWorkers', (compilation) => {
    // webpack names no runtime for a worklet, and then crashes on a module that the page uses too.
    compilation.hooks.succeedModule.tap('PrefabWorkers', (module) => {
      module.blocks.forEach(({ groupOptions: { entryOptions } }, index) => {
        if (entryOptions?.worklet)
          entryOptions.runtime ??= digest(`${module.libIdent({ context: compiler.context })} ${index}`, 8);
      });
    });
    compilation.hooks.afterChunks.tap('PrefabWorkers', () => {
      // A `webpackEntryOptions` comment may have named it.
      for (const entrypoint of compilation.asyncEntrypoints) {
        const chunk = entrypoint.getEntrypointChunk();
        const start = startOf(compilation, chunk);
        if (start?.kind === 'service worker') chunk.filenameTemplate ??= nameOf(start.file);
      }
    });
  });
}
