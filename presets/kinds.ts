import type { Options } from '../src/config/options';

/** Pages for a browser. Every default is chosen for this kind. */
export const app: Options = {};

/** A package that others import or bundle. */
export const library: Options = {
  // A consumer's bundler would not carry separate files along.
  assets: { inlineLimit: Infinity },
  copy: false,
  define: false,
  devServer: false,
  hashing: false,
  html: false,
  minify: false,
  splitting: false,
};

/** A Node bundle that renders the same app on the server. */
export const ssr: Options = {
  outDir: 'dist-ssr',
  publicPath: '/',
  // A server is started by name. Hashing stays on, since asset URLs must match the client's.
  filenames: { js: 'js/[name].js' },
  copy: false,
  devServer: false,
  html: false,
  splitting: false,
};

/** A program for Node that runs alone, with its packages inside. */
export const node: Options = {
  bundlePackages: true,
  assets: { inlineLimit: 0 },
  copy: { publicDir: false },
  devServer: false,
  hashing: false,
  html: false,
  splitting: false,
};
