import type { Configuration } from 'webpack';
import { merge } from 'webpack-merge';
import { OutputGuardPlugin } from '../features/clean/output-guard';
import { kindConfig } from '../features/kinds/config';
import { StylesPlugin } from '../features/styles/plugin';
import { DeclarationsPlugin } from '../features/type-check/declarations';
import { workersConfig } from '../features/workers/config';
import { LateDefaults } from '../kit/compilation';
import type { Project } from '../kit/project';
import { fallbackEntry } from './entries';
import { PrefabPlugin } from './final-config';
import type { Settings } from './settings';

/** What holds with every fragment switched off. Fragments are merged on top of this. */
export function baseConfig(settings: Settings, project: Project): Configuration {
  const base: Configuration = {
    mode: project.mode,
    context: project.root,
    ...(project.entry !== undefined && { entry: project.entry }),
    devtool: settings.devtool,
    output: {
      path: project.outDir,
      publicPath: project.publicPath,
      filename: project.filename('js'),
      chunkFilename: project.filename('chunk'),
      assetModuleFilename: project.assetName,
      pathinfo: false,
    },
    plugins: [
      new PrefabPlugin(settings, project),
      new LateDefaults((options) => {
        const main = typeof options.entry === 'object' ? options.entry.main : undefined;
        if (main && !main.import) main.import = [fallbackEntry(options.context!) ?? './src'];
        // Nothing is split off unless someone asks, which `splitChunks.chunks` does.
        const split = options.optimization.splitChunks;
        if (split && !split.chunks) split.cacheGroups = { default: false, defaultVendors: false, ...split.cacheGroups };
        options.optimization.minimize ??= project.enabled('minify');
        // webpack's size hints count bytes before gzip; `budgets` takes their place.
        options.performance ??= false;
      }),
      ...(project.host ? [] : [new OutputGuardPlugin(project.serve)]),
      new StylesPlugin(project),
      ...(settings.library?.declarations && !project.host
        ? [new DeclarationsPlugin(project, settings.fragments.optionsOf('typeCheck'))]
        : []),
    ],
  };
  return merge(
    base,
    project.engine.base(project.commandLine),
    workersConfig(project),
    ...kindConfig(project, settings.library ?? {}, settings.bundlePackages),
  );
}
