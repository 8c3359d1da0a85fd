export interface MinifyOptions {
  /** `false` leaves scripts alone. @default 'swc' */
  js?: 'swc' | 'terser' | false;
  /** `false` leaves stylesheets alone. @default 'esbuild' */
  css?: 'esbuild' | 'lightningcss' | 'cssnano' | false;
  /** Drops comments and whitespace that a page cannot show. @default true */
  html?: boolean;
  /** Removes calls of `console`'s methods. @default false */
  dropConsole?: boolean;
  /** The comments that stay in scripts. No licence is then moved to a file. @default none */
  keepComments?: RegExp;
  /** Variables and functions that keep their names. @default [] */
  keepNames?: string[];
}
