import * as v from 'valibot';

export interface LaravelMixOptions {
  /** The project's folder. @default the working directory */
  root?: string;
  /** Packages that get files of their own, by the file's name. `true` is all packages, in `js/vendor`. @default false */
  extract?: boolean | Record<string, true | string[] | RegExp | ((module: never) => boolean)>;
  /** With `extract`, the file that holds the runtime. @default 'js/manifest' */
  runtime?: string;
  /** `false` writes none. @default 'mix-manifest.json' */
  manifest?: string | false;
  /** Globs of more files for the manifest, which the build does not write. @default [] */
  listed?: string[];
  /** What the URLs of images and fonts start with. @default '/' */
  resourceRoot?: string;
  /** The stylesheet that gets the styles of Vue components, such as `'css/vue'`. @default none, so scripts add them to the page */
  vueStyles?: string;
  /** PostCSS plugins, by the one stylesheet that they are for. @default {} */
  postcss?: Record<string, unknown[]>;
}

const name = v.pipe(v.string(), v.nonEmpty());

export const schema = v.partial(
  v.strictObject({
    root: name,
    extract: v.union([
      v.boolean(),
      v.record(v.string(), v.union([v.literal(true), v.array(name), v.instance(RegExp), v.function()])),
    ]),
    runtime: name,
    manifest: v.union([name, v.literal(false)]),
    listed: v.array(name),
    resourceRoot: v.string(),
    vueStyles: name,
    postcss: v.record(v.string(), v.array(v.unknown())),
  }),
);
