import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join, resolve } from 'node:path';
import { readEnv, type Context, type EnvOptions, type Filenames, type Options } from 'webpack-prefab';
import { baseNames, conventions } from './fragments';
import { readManifest } from './package-json';

const filenames = (hash: string): Filenames => ({
  js: `static/js/[name]${hash}.js`,
  chunk: `static/js/[name]${hash}.chunk.js`,
  css: `static/css/[name]${hash}.css`,
  cssChunk: `static/css/[name]${hash}.chunk.css`,
  asset: 'static/media/[name].[contenthash][ext]',
});

/** Of a `homepage`, only the path counts. */
const pathOf = (homepage = '/'): string =>
  homepage.startsWith('.') ? homepage : new URL(homepage, 'https://site.invalid').pathname;

/** What `.env` and the environment set for one mode. */
function settingsFor(root: string, mode: 'development' | 'production'): EnvOptions {
  const files = ['.env', `.env.${mode}`, '.env.local', `.env.${mode}.local`];
  const variables = readEnv(files.map((file) => join(root, file)));
  const read = (name: string): string | undefined => variables[name] || undefined;
  const certificate = { cert: read('SSL_CRT_FILE'), key: read('SSL_KEY_FILE') };
  const url = read('PUBLIC_URL') ?? pathOf(readManifest(root).homepage);
  return {
    outDir: read('BUILD_PATH') ?? 'build',
    // The dev server has its own host, and no folder for a URL to be relative to.
    publicPath: mode === 'production' ? url : pathOf(url.startsWith('.') ? '/' : url),
    ...(mode === 'production' && { devtool: read('GENERATE_SOURCEMAP') !== 'false' && 'source-map' }),
    filenames: filenames(mode === 'production' ? '.[contenthash]' : ''),
    assets: { inlineLimit: Number.parseInt(read('IMAGE_INLINE_SIZE_LIMIT') ?? '10000') },
    define: { files },
    css: { sass: { loadPaths: read('SASS_PATH')?.split(delimiter).filter(Boolean) } },
    devServer: {
      port: read('PORT') ?? 3000,
      host: read('HOST'),
      ...(read('HTTPS') === 'true' && { server: { type: 'https', ...(certificate.cert && { options: certificate }) } }),
    },
  };
}

/** Tests that were written for react-scripts expect a class to be its own name, and a file its base name. */
const IN_TESTS: EnvOptions = {
  define: { files: ['.env', '.env.test', '.env.test.local'], values: { PUBLIC_URL: '' } },
  css: { modules: { localIdentName: '[local]' } },
  assets: { inlineLimit: 0 },
  filenames: { asset: '[name][ext]' },
  ...baseNames(),
};

function has(root: string, request: string): boolean {
  try {
    return Boolean(createRequire(join(root, 'package.json')).resolve(request));
  } catch {
    return false;
  }
}

/** The conventions of react-scripts 5, as a layer of options. `root` is the app's folder, if not the working directory. */
export function createReactApp({ root: given }: { root?: string } = {}): Options {
  const root = resolve(given ?? '.');
  const oldReact = has(root, 'react') && !has(root, 'react/jsx-runtime');
  return {
    root: given,
    react: true,
    // react-scripts reads no Babel or PostCSS config.
    scripts: {
      compiler: 'swc',
      // Its Babel preset assigns class fields, which runs an inherited setter.
      swc: {
        jsc: { transform: { useDefineForClassFields: false, ...(oldReact && { react: { runtime: 'classic' } }) } },
      },
    },
    css: {
      roots: ['src', '.'],
      postcss: existsSync(join(root, 'tailwind.config.js')) && { config: false, plugins: ['tailwindcss'] },
    },
    // A script in public/ is often replaced when the app is deployed, so it must keep its name.
    html: { urls: false, template: ['public/index.html'].find((file) => existsSync(join(root, file))) },
    define: {
      prefix: 'REACT_APP_',
      values: {
        NODE_ENV: ({ mode }: Context) => mode,
        PUBLIC_URL: ({ publicPath }: Context) => (publicPath === 'auto' ? '.' : publicPath.slice(0, -1)),
      },
    },
    fragments: {
      ...conventions().fragments,
      // Whoever reads asset-manifest.json may expect main.js to be the whole of the app.
      splitting: { optimization: { runtimeChunk: false, splitChunks: { cacheGroups: { vendor: false } } } },
    },
    envs: {
      development: settingsFor(root, 'development'),
      production: settingsFor(root, 'production'),
      test: { filenames: filenames('') },
    },
    hosts: { jest: IN_TESTS, vitest: IN_TESTS },
  };
}
