import type { Compiler } from 'webpack';
import { isPlainObject } from '../../shared/schema';

export const HAS_PLACEHOLDER = /\[(?:name|id|contenthash|chunkhash)\b/;

/** With a fixed name such as `bundle.js`, an entry has room for one file. So only what loads lazily is split. */
export class OneScriptPlugin {
  apply({ options: { output, optimization } }: Compiler): void {
    if (typeof output.filename !== 'string' || HAS_PLACEHOLDER.test(output.filename)) return;
    optimization.runtimeChunk = false;
    const groups = (optimization.splitChunks && optimization.splitChunks.cacheGroups) || {};
    for (const [name, group] of Object.entries(groups)) {
      if (!isPlainObject(group) || group.filename || group.type === 'css/mini-extract') continue;
      groups[name] = group.chunks !== 'initial' && { ...group, chunks: 'async' };
    }
  }
}
