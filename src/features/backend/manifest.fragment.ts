import { defineFragment } from '../../kit/fragment';
import * as is from '../../shared/schema';
import { ManifestPlugin } from './manifest';

export interface ManifestOptions {
  /** The name of the flat manifest. `entrypoints.json` is written in the same folder. @default 'manifest.json' */
  filename?: string;
  /** Put before each key. Assets are then listed as Encore lists them, under `images/` or `fonts/`. @default none */
  keyPrefix?: string;
  /** Adds `imports` to `entrypoints.json`: the files of each `import()`, by its source's path. @default false */
  imports?: boolean;
}

export const manifest = defineFragment<ManifestOptions & { filename: string }>({
  name: 'manifest',
  schema: is.options<ManifestOptions>({ filename: is.name, keyPrefix: is.string, imports: is.boolean }),
  defaults: { filename: 'manifest.json' },
  config: ({ filename, keyPrefix, imports = false }, { serve }) => ({
    plugins: [new ManifestPlugin(filename, keyPrefix, imports, serve)],
  }),
});
