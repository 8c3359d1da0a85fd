import type { PluginOptions as ExtractOptions } from 'mini-css-extract-plugin';
import type { LoaderContext } from 'webpack';

export type AdditionalData = string | ((content: string, loader: LoaderContext<unknown>) => string | Promise<string>);

export interface SassOptions {
  /** Put before every Sass file that a script imports. @default '' */
  additionalData?: AdditionalData;
  /** Folders to look in for `@use` and `@import`, relative to `root`. @default [] */
  loadPaths?: string[];
  /** Any other option of Sass itself, such as `silenceDeprecations`. */
  [option: string]: unknown;
}

export interface LessOptions {
  /** Put before every Less file that a script imports. @default '' */
  additionalData?: AdditionalData;
  /** Any other option of Less itself, such as `modifyVars` or `paths`. */
  [option: string]: unknown;
}

export interface CssModulesOptions {
  /** Writes `x.module.css.d.ts` beside each module. @default false */
  types?: boolean;
  /** css-loader's pattern for class names. @default 'Card_title_1a2b3c' in development, a few characters in production */
  localIdentName?: string;
}

export interface PostcssOptions {
  /** Plugins, as postcss-loader takes them. They run after those of a PostCSS config. @default [] */
  plugins?: unknown[] | Record<string, unknown>;
  /** Any other of postcss-loader's `postcssOptions`, such as `parser` or `config`. */
  [option: string]: unknown;
}

export interface CssOptions {
  /** `false` gives style tags, and `'entries'` gives them to all but the stylesheets in `entry`. An object holds
   * mini-css-extract-plugin's options. @default true */
  extract?: boolean | 'entries' | ExtractOptions;
  /** `false` leaves each `url()` as it is written. @default true */
  urls?: boolean;
  /** Folders in which a `url()` that starts with `/` is looked for, and bundled if it is there. @default [] */
  roots?: string[];
  /** One stylesheet for the whole build, in place of one per entry and lazy chunk. @default false */
  singleFile?: boolean;
  /** CSS modules, for files named `*.module.*`. `false` treats those as plain stylesheets. @default true */
  modules?: boolean | CssModulesOptions;
  /** Keeps the empty script of an entry that has only stylesheets. @default false */
  entryScripts?: boolean;
  /** css-loader's options. Those under `modules` are for CSS modules alone. @default {} */
  loader?: Record<string, unknown>;
  /** @default {} */
  sass?: SassOptions;
  /** @default {} */
  less?: LessOptions;
  /** `false` ignores the project's PostCSS config. @default on when the project has a PostCSS config */
  postcss?: boolean | PostcssOptions;
  /** Preludes by name: `./app.scss?theme=dark` is compiled with `themes.dark` before it. @default {} */
  themes?: Record<string, string>;
}
