import type { Compiler } from 'webpack';
import { replaceIn } from '../replace';
import { STAGES } from '../stages';
import { own } from './compiler';

/** Rspack 2.3 fills in the path of a shared chunk wherever it finds this, even in a variable that SWC has named after it. */
const PLACEHOLDER_IN_NAME = /(?<!["'`])__RSPACK_ESM_CHUNK_/g;

export function buildInParts(compiler: Compiler): void {
  // Neither would ask `externals` again about the imports of a module that has not changed.
  Object.assign(own(compiler).options, { cache: false, incremental: false });
  compiler.hooks.thisCompilation.tap('PrefabParts', (compilation) =>
    compilation.hooks.processAssets.tap({ name: 'PrefabParts', stage: STAGES.processAssets.linkParts }, () => {
      for (const { name, source } of compilation.getAssets().filter(({ info }) => info.javascriptModule))
        compilation.updateAsset(
          name,
          replaceIn(compiler, source, PLACEHOLDER_IN_NAME, () => '_chunk'),
        );
    }),
  );
}
