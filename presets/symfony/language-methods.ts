// Encore's methods for scripts, stylesheets and templates.

import type { Context } from 'webpack-prefab';
import { filled, type Given, type Recipe } from './recipe';

type Callback = ((options: never) => unknown) | null;

/** The preset compiles all that these do. */
const USUAL_BABEL =
  /(?:^|[\\/])(?:@babel[\\/])(?:preset-(?:env|react|typescript)|plugin-(?:syntax-|(?:proposal|transform)-(?:runtime|class-prop|object-rest|optional-ch|nullish|private-)))/;

export function languageMethods(recipe: Recipe) {
  const alias = (aliases: Record<string, string>): unknown => recipe.merged.push({ resolve: { alias: aliases } });
  const jsx = (react: Given): void => recipe.set({ scripts: { swc: { jsc: { transform: { react } } } } });
  const typeCheck = (tsconfig: unknown): void => recipe.set({ typeCheck: tsconfig ? { tsconfig } : true });

  function presetEnv({ useBuiltIns, targets, ...rest }: Given): void {
    if (useBuiltIns === 'usage') recipe.set({ scripts: { polyfills: true } });
    // The preset reads the project's browserslist, as Babel does without targets.
    recipe.rest(
      { ...rest, ...(Object.keys(targets ?? {}).length > 0 && { targets }) },
      'corejs',
      'modules',
      'bugfixes',
    );
  }

  return {
    configureBabel(callback?: Callback, { includeNodeModules, ...options }: Given = {}) {
      const env = {};
      const given = filled(callback, { presets: [['@babel/preset-env', env]], plugins: [] });
      const [presets, plugins] = [given.presets, given.plugins].map((items) =>
        ((items ?? []) as unknown[]).filter((item) => !USUAL_BABEL.test(String([item].flat()[0]))),
      ) as [unknown[], unknown[]];
      if (presets.length + plugins.length) recipe.set({ scripts: { babel: { presets, plugins } } });
      recipe.set({ scripts: { dependencies: includeNodeModules } });
      recipe.rest(given, 'presets', 'plugins', 'sourceType', 'cacheDirectory');
      presetEnv({ ...options, ...env });
    },
    configureBabelPresetEnv: (callback: Callback) => presetEnv(filled(callback)),
    enableReactPreset(callback?: Callback) {
      const { development: _, ...options } = filled(callback);
      if (Object.keys(options).length) jsx(options);
    },
    enablePreactPreset({ preactCompat = false } = {}) {
      jsx({ importSource: 'preact' });
      if (preactCompat) alias({ react: 'preact/compat', 'react-dom': 'preact/compat' });
    },
    enableBabelTypeScriptPreset: (options?: Given) => recipe.rest(options, 'isTSX', 'allExtensions'),
    enableTypeScriptLoader(callback?: Callback) {
      const { transpileOnly, configFile, ...rest } = filled(callback);
      if (!transpileOnly) typeCheck(configFile);
      recipe.rest(rest, 'silent', 'appendTsSuffixTo', 'onlyCompileBundledFiles');
    },
    enableForkedTypeScriptTypesChecking(callback?: Callback) {
      const { typescript, ...rest } = filled<{ typescript?: Given }>(callback, { typescript: {} });
      typeCheck(typescript?.configFile);
      recipe.rest({ ...rest, ...typescript }, 'configFile', 'memoryLimit');
    },
    enableVueLoader(callback?: Callback, { runtimeCompilerBuild = true, useJsx = false, version = 3 } = {}) {
      if (version < 3)
        throw new Error('The config asks for Vue 2, which webpack-prefab does not compile. Move to Vue 3.');
      recipe.set({ vue: true, ...(useJsx && { scripts: { babel: { plugins: ['...', '@vue/babel-plugin-jsx'] } } }) });
      if (runtimeCompilerBuild !== false) alias({ vue$: 'vue/dist/vue.esm-bundler.js' });
      recipe.rest(filled(callback), 'hotReload');
    },
    enableSvelte: () =>
      recipe.merged.push({
        resolve: { extensions: ['...', '.svelte'], conditionNames: ['svelte', '...'] },
        module: { rules: [{ test: /\.svelte$/, loader: 'svelte-loader' }] },
      }),
    enableHandlebarsLoader: (callback?: Callback) =>
      recipe.merged.push({
        module: { rules: [{ test: /\.(?:handlebars|hbs)$/, loader: 'handlebars-loader', options: filled(callback) }] },
      }),

    enableSassLoader(callback?: Callback, _options?: Given) {
      const { sassOptions, prependData, additionalData = prependData, ...rest } = filled(callback, { sassOptions: {} });
      const { includePaths: loadPaths, outputStyle: _, precision: __, ...own } = (sassOptions ?? {}) as Given;
      recipe.set({ css: { sass: { additionalData, loadPaths, ...own } } });
      recipe.rest(rest, 'implementation', 'api', 'sourceMap');
    },
    enableLessLoader(callback?: Callback) {
      const { lessOptions, additionalData, ...rest } = filled(callback);
      recipe.set({ css: { less: { additionalData, ...(lessOptions as Given) } } });
      recipe.rest(rest, 'implementation', 'sourceMap');
    },
    enableStylusLoader(callback?: Callback) {
      const loaders = [{ loader: 'stylus-loader', options: filled(callback) }];
      const stylus = ({ styleLoaders }: Context): object => ({
        module: { rules: [{ test: /\.styl(?:us)?$/, use: styleLoaders({ loaders }) }] },
      });
      recipe.set({ fragments: { stylus } });
    },
    enablePostCssLoader(callback?: Callback) {
      const { postcssOptions: postcss, ...rest } = filled(callback);
      recipe.postcss = true;
      recipe.set({ css: { postcss } });
      recipe.rest(rest, 'implementation', 'sourceMap');
    },
    configureCssLoader(callback: Callback) {
      const { importLoaders: _, sourceMap: __, modules, ...loader } = filled(callback, { modules: {} });
      recipe.set({ css: { loader: { ...loader, ...(typeof modules === 'object' && { modules }) } } });
      if (modules === true) recipe.rest({ modules });
    },
    configureStyleLoader: (callback: Callback) => recipe.rest(filled(callback)),
    disableCssExtraction: (off = true) => recipe.set({ css: { extract: !off } }),
    configureMiniCssExtractPlugin(loader: Callback, plugin?: Callback) {
      const { filename = recipe.names.css, chunkFilename, ...extract } = filled(plugin);
      recipe.names.css = filename as string | undefined;
      recipe.set({
        filenames: { cssChunk: chunkFilename },
        ...(Object.keys(extract).length > 0 && { css: { extract } }),
      });
      recipe.rest(filled(loader));
    },
  };
}
