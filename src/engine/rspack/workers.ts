import type { Compiler } from 'webpack';
import { isScript } from '../../shared/file-types';
import { once } from '../../shared/util';
import { STAGES } from '../stages';
import { startOf } from '../worker-starts';
import { AUDIO_WORKLET_CALLS } from '../worklets';
import { own } from './compiler';

const OTHER_WORKLETS = ['paint', 'layout', 'animation'].map((kind) => `CSS.${kind}Worklet.addModule()`);

export function workers(compiler: Compiler, nameOf: (source: string) => string): void {
  const { module } = own(compiler).options;
  module.parser.javascript = {
    worker: ['...', ...AUDIO_WORKLET_CALLS, ...OTHER_WORKLETS],
    ...module.parser.javascript,
  };

  compiler.hooks.thisCompilation.tap('PrefabWorkers', (compilation) => {
    const { RuntimeGlobals, RuntimeModule } = compiler.webpack;
    const named = once(() =>
      [...compilation.chunks].flatMap((chunk) => {
        const start = startOf(compilation, chunk);
        return start?.kind === 'service worker' ? { chunk, name: nameOf(start.file) } : [];
      }),
    );
    // One chunk cannot be given a name of its own. So its file is renamed, and the runtime is told.
    class Names extends RuntimeModule {
      override generate(): string {
        const names = JSON.stringify(Object.fromEntries(named().map(({ chunk, name }) => [chunk.id, name])));
        const nameOfChunk = RuntimeGlobals.getChunkScriptFilename;
        return `(function (usual, names) { ${nameOfChunk} = function (id) { return names[id] || usual(id); }; })(${nameOfChunk}, ${names});`;
      }
    }
    compilation.hooks.runtimeRequirementInTree
      .for(RuntimeGlobals.getChunkScriptFilename)
      .tap('PrefabWorkers', (chunk) => {
        if (named().length)
          compilation.addRuntimeModule(chunk, new Names('service workers', RuntimeModule.STAGE_ATTACH));
      });
    compilation.hooks.processAssets.tap({ name: 'PrefabWorkers', stage: STAGES.processAssets.serviceWorkers }, () => {
      for (const { chunk, name } of named()) {
        const file = [...chunk.files].find((each) => isScript(each) && !each.includes('.hot-update.'));
        if (!file || file === name) continue;
        compilation.renameAsset(file, name);
        compilation.updateAsset(
          name,
          (source) => source,
          (info) => ({ ...info, immutable: false, contenthash: [] }),
        );
      }
    });
  });
}
