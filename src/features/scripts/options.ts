export interface ScriptsOptions {
  /** With `'babel'`, your own files go through babel-loader first. @default 'babel' with a Babel config, else 'swc' */
  compiler?: 'swc' | 'babel';
  /** Injects what the targets lack from core-js (core-js-pure for a library). @default false */
  polyfills?: boolean;
  /** Packages to compile file by file, as for their JSX. `false` leaves all as they are. @default each is lowered as needed */
  dependencies?: boolean | string[];
  /** SWC's options, merged over those that the preset derives. @default {} */
  swc?: Record<string, unknown>;
  /** babel-loader's options. Giving them selects Babel. @default {} */
  babel?: Record<string, unknown>;
}
