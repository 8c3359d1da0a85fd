import { defineFragment } from '../../kit/fragment';
import * as is from '../../shared/schema';

export interface HashingOptions {
  /** Characters of the content hash in file names. @default 8 */
  length?: number;
}

export const hashing = defineFragment<Required<HashingOptions>>({
  name: 'hashing',
  schema: is.options<HashingOptions>({ length: is.range(4, 32) }),
  defaults: { length: 8 },
  config: ({ length }) => ({
    output: { hashDigestLength: length },
    // Ids that follow import order would rename every chunk when one import is added.
    optimization: { moduleIds: 'deterministic', chunkIds: 'deterministic', realContentHash: true },
  }),
});
