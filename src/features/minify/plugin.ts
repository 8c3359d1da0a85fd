import type { Compilation, Compiler } from 'webpack';
import { STAGES } from '../../engine/stages';
import { minifyWith } from '../../engine/terser';
import type { HtmlPlugin } from '../../engine/types';
import { engineOf, onAssets, textOf, updateInfo } from '../../kit/compilation';
import { isCss } from '../../shared/file-types';
import { isPlainObject } from '../../shared/schema';
import { isOwnPage } from '../pages/plugin';
import { minifiesWithEsbuild } from '../styles/lower-files';
import { minifyCss } from '../styles/lowering/lower';
import { lowerSource } from '../styles/lowering/source';
import { minifyKeeping } from './keep-comments';
import { minifyWithLightning } from './lightning';
import type { MinifyOptions } from './options';

const CONSOLE_METHODS =
  `assert clear count countReset debug dir dirxml error group groupCollapsed groupEnd info log profile
  profileEnd table time timeEnd timeLog timeStamp trace warn`
    .split(/\s+/)
    .map((name) => `console.${name}`);

const isAlone = ({ options }: Compiler): boolean => options.optimization.minimizer?.length === 1;

async function minifyTheRest(compilation: Compilation, targets: readonly string[]): Promise<void> {
  const options = { targets, minify: true, sourceMap: Boolean(compilation.options.devtool) };
  for (const asset of compilation.getAssets().filter(({ name, info }) => isCss(name) && !info.minimized)) {
    const { source } = await lowerSource(compilation.compiler, asset.name, asset.source, options, true);
    compilation.updateAsset(asset.name, source, (info) => ({ ...info, minimized: true }));
  }
}

/** Our entry in `optimization.minimizer`. */
export class MinifierPlugin {
  constructor(
    private readonly options: MinifyOptions,
    private readonly targets: readonly string[],
    /** A library's. Its consumer needs directives, and `#__PURE__` marks to shake an ES module. */
    private readonly format: string | undefined,
  ) {}

  apply(compiler: Compiler): void {
    this.skipWhatIsDone(compiler);
    const { javascript, css } = compiler.options.optimization.minimizeOptions ?? {};
    if (this.options.js && javascript !== false) this.minifyScripts(compiler);
    if (this.options.css && css !== false) this.minifyStyles(compiler);
  }

  /** Leaves alone a file that is used by its URL, and one that a user's minimizer changed without saying so. */
  private skipWhatIsDone(compiler: Compiler): void {
    const { beforeMinify, minify } = STAGES.processAssets;
    const alone = isAlone(compiler);
    // Minimizers run in child compilations too, which is where a template's files are emitted.
    compiler.hooks.compilation.tap('PrefabMinify', (compilation) => {
      const before = new Map<string, Buffer>();
      compilation.hooks.processAssets.tap({ name: 'PrefabMinify', stage: alone ? beforeMinify : minify }, () => {
        for (const asset of compilation.getAssets()) {
          const changed = !alone && !before.get(asset.name)?.equals(asset.source.buffer());
          if (asset.info.sourceFilename || changed) updateInfo(compilation, asset.name, { minimized: true });
        }
        before.clear();
      });
      if (alone) return;
      compilation.hooks.processAssets.tap({ name: 'PrefabMinify', stage: beforeMinify }, () => {
        for (const { name, source } of compilation.getAssets()) before.set(name, source.buffer());
      });
    });
  }

  private minifyScripts(compiler: Compiler): void {
    const { keepComments, keepNames } = this.options;
    const options = {
      ...(keepNames && { mangle: { reserved: keepNames } }),
      // Unlike `drop_console`, this keeps the side effects of a call's arguments.
      compress: {
        passes: 2,
        ...(this.format && { directives: false }),
        ...(this.options.dropConsole && { pure_funcs: CONSOLE_METHODS }),
      },
      format: { comments: false, preserve_annotations: this.format === 'esm' },
    };
    if (keepComments) return minifyKeeping(compiler, keepComments, options, this.options.js === 'swc');
    if (this.options.js === 'swc') return engineOf(compiler).minifyScripts(compiler, options, isAlone(compiler));
    // terser loses a licence along with the function that it inlines, so a first pass only takes the licences out.
    const licencesOnly = { compress: false, mangle: false, format: { comments: false, preserve_annotations: true } };
    minifyWith(compiler, ({ terserMinify }) => ({
      minify: [terserMinify, terserMinify],
      minimizerOptions: [licencesOnly, options],
    }));
  }

  private minifyStyles(compiler: Compiler): void {
    if (this.options.css !== 'esbuild' || !isAlone(compiler)) return this.useCssMinimizer(compiler);
    minifiesWithEsbuild.add(compiler);
    // That leaves the few stylesheets that plugins emit.
    engineOf(compiler).css.minifyRest({
      byPlugin: () => this.useCssMinimizer(compiler),
      directly: () => onAssets(compiler, 'minify', (compilation) => minifyTheRest(compilation, this.targets)),
    });
  }

  private useCssMinimizer(compiler: Compiler): void {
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
      const sourceMap = Boolean(inputMap);
      return this.options.css === 'esbuild'
        ? minifyCss(name, css, sourceMap)
        : minifyWithLightning(name, css, sourceMap, targets);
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
    // Options for webpack's own minimizer ask for that one. Ours takes what it leaves.
    const asked = Object.values(optimization.minimizeOptions ?? {}).some(isPlainObject) ? (['...'] as const) : [];
    optimization.minimizer = theirs.length < given.length ? [...theirs, ...asked, this.ours] : theirs;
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
