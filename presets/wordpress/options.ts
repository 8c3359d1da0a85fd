import * as v from 'valibot';

export interface WordPressOptions {
  /** The project's folder. @default the working directory */
  root?: string;
  /** The folder that holds the blocks. @default 'src' */
  source?: string;
  /** Makes this the build of the script modules, which goes beside the usual one in an array. @default false */
  modules?: boolean;
  /** Copies all PHP, and not only what a block.json names. @default false */
  copyPhp?: boolean;
  /** Writes `blocks-manifest.php`. @default false */
  blocksManifest?: boolean;
  /** `false` bundles WordPress's packages, and writes no asset files. @default true */
  externals?: boolean;
}

const [name, flag] = [v.pipe(v.string(), v.nonEmpty()), v.boolean()];

export const schema = v.partial(
  v.strictObject({ root: name, source: name, modules: flag, copyPhp: flag, blocksManifest: flag, externals: flag }),
);
