import { delimiter, dirname, join, resolve } from 'node:path';
import type { Configuration, RuleSetRule } from 'webpack';
import type { EnvOptions, Options } from '../src/config/options';
import { CreateReactAppPlugin } from '../src/features/create-react-app/plugin';
import { Expander } from '../src/features/define/expand';
import { Derived } from '../src/features/define/options';
import { readEnvFiles } from '../src/features/define/public-env';
import { svgForScripts } from '../src/features/scripts/svg-module';
import { readCommandLine } from '../src/kit/command-line';
import { createTsconfigReader } from '../src/kit/tsconfig';
import type { Context, Filenames } from '../src/kit/project';
import { BUILT_IN_QUERY, ownedBy } from '../src/kit/rules';
import { ASSET_FILE, BUILT_IN_STYLESHEET, SCRIPT_FILE } from '../src/shared/file-types';
import { readPackage } from '../src/shared/packages';
import { findPeer } from '../src/shared/peers';
import type { Mode } from '../src/shared/targets';
import { isFile, NODE_MODULES } from '../src/shared/util';

const EXTENSIONS = ['mjs', 'js', 'ts', 'tsx', 'json', 'jsx'].flatMap((end) => [`.web.${end}`, `.${end}`]);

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
function settingsFor(root: string, mode: Mode): EnvOptions {
  const files = ['.env', `.env.${mode}`, '.env.local', `.env.${mode}.local`];
  const variables = new Expander(
    readEnvFiles(
      root,
      files.map((file) => join(root, file)),
    ),
  );
  const read = (name: string): string | undefined => variables.valueOf(name) || undefined;
  const certificate = { cert: read('SSL_CRT_FILE'), key: read('SSL_KEY_FILE') };
  const url = read('PUBLIC_URL') ?? pathOf(readPackage(root).json.homepage);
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
  fragments: { baseNames: { output: { publicPath: '' } } },
};

function rules(root: string): RuleSetRule[] {
  const conventions: RuleSetRule[] = [
    svgForScripts(root),
    {
      test: /^(?:\/|\w:)/,
      exclude: [SCRIPT_FILE, BUILT_IN_STYLESHEET, ASSET_FILE, /\.(?:html|json|gltf)$/i],
      resourceQuery: { not: BUILT_IN_QUERY },
      type: 'asset/resource',
    },
  ];
  return [
    ...conventions.map((rule) => ownedBy({ fragment: 'createReactApp', builtIn: true, first: true }, rule)),
    {
      test: SCRIPT_FILE,
      include: join(root, 'src'),
      exclude: NODE_MODULES,
      dependency: { not: 'url' },
      resourceQuery: { not: BUILT_IN_QUERY },
      enforce: 'pre',
      loader: require.resolve('../src/features/create-react-app/babel-syntax.loader'),
    },
  ];
}

function conventions(context: Context): Configuration {
  const { path, options } = createTsconfigReader()(join(context.root, 'src/index.ts'));
  const base = path && !options.paths && options.baseUrl && resolve(dirname(path), options.baseUrl);
  return {
    module: { rules: rules(context.root) },
    resolve: {
      extensions: EXTENSIONS,
      alias: { 'react-native': 'react-native-web' },
      // Unlike in TypeScript, a package comes before `baseUrl`: `redux` is not `src/redux`.
      ...(base && { tsconfig: false, modules: ['node_modules', base] }),
    },
    plugins: [new CreateReactAppPlugin(context)],
  };
}

/** The conventions of react-scripts 5, as a layer of options. `root` is the app's folder, if not the working directory. */
export function createReactApp({ root: given }: { root?: string } = {}): Options {
  const root = resolve(given ?? '.');
  const oldReact = findPeer(root, 'react') && !findPeer(root, 'react/jsx-runtime');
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
      postcss: isFile(join(root, 'tailwind.config.js')) && { config: false, plugins: ['tailwindcss'] },
    },
    html: isFile(join(root, 'public/index.html')) ? { template: 'public/index.html' } : undefined,
    define: {
      prefix: 'REACT_APP_',
      values: {
        NODE_ENV: new Derived(({ mode }) => mode),
        PUBLIC_URL: new Derived(({ publicPath }) => (publicPath === 'auto' ? '.' : publicPath.slice(0, -1))),
      },
    },
    fragments: {
      createReactApp: conventions,
      // Whoever reads asset-manifest.json may expect main.js to be the whole of the app.
      splitting: { optimization: { runtimeChunk: false, splitChunks: { cacheGroups: { vendor: false } } } },
    },
    envs: {
      development: settingsFor(root, 'development'),
      production: settingsFor(root, 'production'),
      test: readCommandLine().host === 'tests' ? IN_TESTS : { filenames: filenames('') },
    },
  };
}
