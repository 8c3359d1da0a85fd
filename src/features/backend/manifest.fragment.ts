import { defineFragment } from '../../kit/fragment';
import * as is from '../../shared/schema';
import { ManifestPlugin } from './manifest';

export interface ManifestOptions {
  /** The name of the flat manifest. `entrypoints.json` is written in the same folder. @default 'manifest.json' */
  filename?: string;
}

export const manifest = defineFragment<ManifestOptions>()({
  activation: 'opt-in',
  shape: { filename: is.name },
  defaults: { filename: 'manifest.json' },
  config: ({ filename }, { serve }) => ({ plugins: [new ManifestPlugin(filename, serve)] }),
});
