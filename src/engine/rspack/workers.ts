import type { Compilation, Compiler } from 'webpack';
import { once } from '../../shared/util';
import { startOf } from '../worker-starts';
import { AUDIO_WORKLET_CALLS } from '../worklets';
import { beforeFirstBuild, own } from './compiler';

const OTHER_WORKLETS = ['paint', 'layout', 'animation'].map((kind) => `CSS.${kind}Worklet.addModule()`);

export function workers(compiler: Compiler, nameOf: (source: string) => string): void {
  const { module, output } = own(compiler).options;
  module.parser.javascript = {
    worker: ['...', ...AUDIO_WORKLET_CALLS, ...OTHER_WORKLETS],
    ...module.parser.javascript,
  };

  const namesIn = (compilation: Compilation): Map<string, string> =>
    new Map(
      [...compilation.chunks].flatMap((chunk) => {
        const start = startOf(compilation, chunk);
        return start?.kind === 'service worker' ? [[String(chunk.id), nameOf(start.file)] as const] : [];
      }),
    );
  let names = (): Map<string, string> => new Map();
  compiler.hooks.thisCompilation.tap('PrefabWorkers', (compilation) => void (names = once(() => namesIn(compilation))));
  // One chunk cannot be given a name of its own, so the pattern for all becomes a function.
  beforeFirstBuild(compiler, () => {
    const usual = output.chunkFilename!;
    output.chunkFilename = (data, info) =>
      names().get(String(data.chunk?.id)) ?? (typeof usual === 'string' ? usual : usual(data, info));
  });
}
