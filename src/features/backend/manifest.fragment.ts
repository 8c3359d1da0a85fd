import { defineFragment } from '../../kit/fragment';
import * as is from '../../shared/schema';
import { ManifestPlugin } from './manifest';

export interface ManifestOptions {
  /** The name of the flat manifest. `entrypoints.json` is written in the same folder. @default 'manifest.json' */
  filename?: string;
  /** Put before each key. Assets are then listed as Encore lists them, under `images/` or `fonts/`. @default none */
  keyPrefix?: string;
}

export const manifest = defineFragment<ManifestOptions & { filename: string }>({
  name: 'manifest',
  schema: is.options<ManifestOptions>({ filename: is.name, keyPrefix: is.string }),
  defaults: { filename: 'manifest.json' },
  config: ({ filename, keyPrefix }, { serve }) => ({ plugins: [new ManifestPlugin(filename, keyPrefix, serve)] }),
});
