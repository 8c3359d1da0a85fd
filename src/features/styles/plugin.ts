import type { Compiler, RuleSetRule } from 'webpack';
import { CSS_LOADER } from '../../engine/execute-stylesheet';
import { onAssets, styleRulesTouched } from '../../kit/compilation';
import type { Project } from '../../kit/project';
import { beforeBuiltInRules, changeLoader, isBuiltIn, isRule } from '../../kit/rules';
import { groupDeprecations } from './deprecations';
import { lowerFiles } from './lower-files';
import { startEsbuild } from './lowering/lower';
import { chooseRoute, routeSettings, type Route, type RouteSettings } from './route';
import { removeStyleEntryScripts } from './style-entries';

const ABSOLUTE_URL = /^(?:\/|\w+:)/;

const TOUCHED = 'you have changed the rules of the "css" fragment';

/** css-loader sends an imported stylesheet through this many of the loaders before it. An override may have added some. */
function countImportLoaders({ options: { module } }: Compiler): void {
  const output = require.resolve('./style-output.loader');
  module.rules = changeLoader(module.rules, CSS_LOADER, (item, index, use) =>
    use.some((each) => (each as { loader?: string } | null)?.loader === output)
      ? { ...item, options: { ...item.options, importLoaders: use.slice(index + 1).filter(Boolean).length } }
      : item,
  );
}

/** What the style chain needs in the compiler, whichever fragment's rule uses it. */
export class StylesPlugin {
  readonly #project: Project;

  constructor(project: Project) {
    this.#project = project;
  }

  apply(compiler: Compiler): void {
    const { styles, targets, serve, engine } = this.#project;
    if (!styles.isUsed()) return;
    engine.css.resolveRequests(compiler);
    groupDeprecations(compiler);
    countImportLoaders(compiler);
    const { fastRoute: fast } = engine.css;
    const needsExtractor = this.needsExtractor(compiler);
    const routes: RouteSettings = {
      extract: styles.extract,
      modules: styles.modules,
      fast,
      obstacle:
        (styleRulesTouched.get(compiler) ? TOUCHED : styles.changesCss) ?? (fast.load ? undefined : needsExtractor),
      otherRules: [],
    };
    routeSettings.set(compiler, routes);
    compiler.hooks.afterPlugins.tap('PrefabStyles', () => {
      routes.otherRules = compiler.options.module.rules.filter(isRule).filter((rule) => !isBuiltIn(rule));
    });
    if (!styles.extract) return;

    this.useExtractor(compiler, routes, Boolean(needsExtractor));
    // A hot update cannot add a file to a route that has loaded.
    if (!serve && this.#project.enabled('splitting')) engine.css.splitShared(compiler);
    // Under the dev server, an entry's script is what brings its hot updates.
    if (!serve && !styles.entryScripts) removeStyleEntryScripts(compiler, engine);
    compiler.hooks.finishMake.tap('PrefabStyles', startEsbuild);
    onAssets(compiler, 'lowerCss', (compilation) => lowerFiles(compilation, targets, engine));
  }

  private needsExtractor(compiler: Compiler): string | undefined {
    const { styles, engine } = this.#project;
    const { publicPath = 'auto' } = compiler.options.output;
    if (engine.hasPlugin(compiler, 'extract')) return 'you have added an extractor';
    // Only the extractor can keep it out of a stylesheet's URLs.
    const relative = typeof publicPath === 'string' && publicPath !== 'auto' && !ABSOLUTE_URL.test(publicPath);
    return relative ? '"publicPath" is relative' : styles.needsExtractor;
  }

  private useExtractor(compiler: Compiler, routes: RouteSettings, needsExtractor: boolean): void {
    const { styles, serve, filename, engine, enabled } = this.#project;
    const { module, output } = compiler.options;
    const routeOf = (file: string): Route | undefined =>
      enabled('css') ? chooseRoute({ file, query: '', dependency: 'esm' }, routes) : undefined;
    const loader = engine.css.extract(compiler, {
      filename: filename('css'),
      chunkFilename: filename('cssChunk'),
      options: styles.extractOptions,
      hot: serve,
      needsExtractor,
      modules: styles.modules,
      salt: styles.salt,
      hashLengths: () => styles.names.hashLengths(compiler),
      fastSheet: (file) => routeOf(file)?.sheet,
      compilesFirst: (file) => Boolean(routeOf(file)?.open),
      beforeChain: (rules: RuleSetRule[]) => void (module.rules = beforeBuiltInRules(module.rules, 'css', rules)),
    });
    // A relative publicPath is relative to the page, which is not where the stylesheet is.
    const absolute = typeof output.publicPath === 'string' && ABSOLUTE_URL.test(output.publicPath);
    module.rules = changeLoader(module.rules, engine.css.loader(), (item) =>
      item.options?.defaultExport
        ? { loader, options: { ...item.options, ...(!absolute && { publicPath: 'auto' }) } }
        : item,
    );
  }
}
