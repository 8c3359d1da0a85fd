import type { Compilation, Compiler, sources } from 'webpack';
import type { HtmlPlugin } from '../../engine/types';
import { onAssets, textOf } from '../../kit/compilation';
import { isCss, isScript } from '../../shared/file-types';
import { withoutQuery } from '../../shared/util';
import { isOwnPage } from '../pages/plugin';
import { lowerCss } from '../styles/lower';
import type { MinifyOptions } from './options';

const LICENCES =
  /\/\*\*?![^]*?\*\/|^[ \t]*\/\*(?:(?!\*\/)[^])*?@(?:license|preserve)[^]*?\*\/|^[ \t]*\/\/(?:!|.*@license).*/gm;

/** Before minifying, since a minifier loses a comment along with the function that it inlines. */
function extractLicences(compilation: Compilation): void {
  for (const asset of compilation.getAssets()) {
    const licences = isScript(asset.name) && !asset.info.minimized && textOf(asset).match(LICENCES);
    if (!licences) continue;
    const name = `${withoutQuery(asset.name)}.LICENSE.txt`;
    const text = `${[...new Set(licences.map((licence) => licence.trim()))].join('\n\n')}\n`;
    compilation.emitAsset(name, new compilation.compiler.webpack.sources.RawSource(text));
  }
}

/** Our entry in `optimization.minimizer`. */
export class MinifierPlugin {
  constructor(
    private readonly options: MinifyOptions,
    private readonly targets: readonly string[],
    /** A consumer's bundler needs `#__PURE__` marks to shake an ES module. */
    private readonly keepAnnotations: boolean,
  ) {}

  apply(compiler: Compiler): void {
    this.skipWhatIsDone(compiler);
    if (this.options.js) this.minifyScripts(compiler);
    if (this.options.css) this.minifyStyles(compiler);
  }

  /** Leaves alone a file that is used by its URL, and one that a user's minimizer changed without saying so. */
  private skipWhatIsDone(compiler: Compiler): void {
    const stage = compiler.webpack.Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_SIZE;
    // Minimizers run in child compilations too, which is where a template's files are emitted.
    compiler.hooks.compilation.tap('PrefabMinify', (compilation) => {
      let before = new Map<string, sources.Source>();
      compilation.hooks.processAssets.tap({ name: 'PrefabMinify', stage: stage - 1 }, () => {
        before = new Map(compilation.getAssets().map(({ name, source }) => [name, source]));
      });
      compilation.hooks.processAssets.tap({ name: 'PrefabMinify', stage }, () => {
        for (const { name, source, info } of compilation.getAssets()) {
          if (info.sourceFilename || before.get(name) !== source)
            compilation.updateAsset(name, source, (given) => ({ ...given, minimized: true }));
        }
        before.clear();
      });
    });
  }

  private minifyScripts(compiler: Compiler): void {
    const TerserPlugin = require('terser-webpack-plugin') as typeof import('terser-webpack-plugin');
    const swc = this.options.js === 'swc';
    onAssets(compiler, 'PrefabLicences', ['PROCESS_ASSETS_STAGE_OPTIMIZE_SIZE'], extractLicences);
    new TerserPlugin({
      minify: (swc ? TerserPlugin.swcMinify : TerserPlugin.terserMinify) as typeof TerserPlugin.terserMinify,
      // SWC has threads of its own, so workers would only add their start-up time.
      parallel: !swc,
      extractComments: false,
      terserOptions: {
        compress: { passes: 2, drop_console: this.options.dropConsole },
        format: { comments: false, preserve_annotations: this.keepAnnotations },
      },
    }).apply(compiler);
  }

  private minifyStyles(compiler: Compiler): void {
    const CssMinimizerPlugin = require('css-minimizer-webpack-plugin') as typeof import('css-minimizer-webpack-plugin');
    const targets = [...this.targets];
    if (this.options.css === 'cssnano') {
      new CssMinimizerPlugin({ minimizerOptions: { preset: ['default', { overrideBrowserslist: targets }] } }).apply(
        compiler,
      );
      return;
    }
    const minify = async (input: Record<string, string>, inputMap: unknown): Promise<{ code: string }> => {
      const [name, css] = Object.entries(input)[0]!;
      return lowerCss(name, css, { targets, minify: true, sourceMap: Boolean(inputMap), charset: true });
    };
    new CssMinimizerPlugin({ minify, parallel: false }).apply(compiler);
  }
}

/** Runs the user's minimizers before ours, and reads `'...'` as ours. */
export class MinimizerOrderPlugin {
  constructor(private readonly ours: MinifierPlugin) {}

  apply({ options: { optimization } }: Compiler): void {
    const given = optimization.minimizer ?? ['...'];
    const theirs = given.filter((minimizer) => minimizer !== this.ours && minimizer !== '...');
    optimization.minimizer = theirs.length < given.length ? [...theirs, this.ours] : theirs;
  }
}

export class HtmlMinifierPlugin {
  apply(compiler: Compiler): void {
    compiler.hooks.thisCompilation.tap('PrefabMinifyHtml', (compilation) => {
      if (!compiler.options.optimization.minimize) return;
      const hooks = (require('html-webpack-plugin') as HtmlPlugin).getCompilationHooks(compilation);
      hooks.beforeEmit.tap('PrefabMinifyHtml', (data) => {
        if (!isOwnPage(data)) return data;
        const { minifyHtml } = require('../pages/minify') as typeof import('../pages/minify');
        const css = compilation
          .getAssets()
          .filter(({ name }) => isCss(name))
          .map(textOf);
        return { ...data, html: minifyHtml(data.html, css.join('')) };
      });
    });
  }
}
