import { readFileSync } from 'node:fs';
import type { Warning } from 'lightningcss';
import type { Compilation, Compiler, Module, RuleSetRule } from 'webpack';
import { swapStylesheetsAtOnce } from '../../engine/webpack/hot-styles';
import { addError, findPlugins, onAssets } from '../../kit/compilation';
import type { Project } from '../../kit/project';
import { isRule } from '../../kit/rules';
import { lineAt, sourceError } from '../../shared/errors';
import { isCss } from '../../shared/file-types';
import { isPlainObject } from '../../shared/schema';
import { isFile, NODE_MODULES, toArray } from '../../shared/util';
import { lowerCss } from './lower';
import { removeStyleEntryScripts } from './style-entries';

type Extractor = typeof import('mini-css-extract-plugin');

/** What the style chain needs in the compiler, whichever fragment's rule uses it. */
export class StylesPlugin {
  readonly #project: Project;

  constructor(project: Project) {
    this.#project = project;
  }

  apply(compiler: Compiler): void {
    const { styles, targets, serve, filename } = this.#project;
    if (!styles.used) return;
    styles.publicPath = compiler.options.output.publicPath;
    compiler.hooks.initialize.tap('PrefabStyles', () => void (styles.publicPath = compiler.options.output.publicPath));
    compiler.hooks.normalModuleFactory.tap('PrefabStyles', (factory) => {
      factory.hooks.beforeResolve.tap('PrefabStyles', (data) => {
        // css-loader decodes a url(), except for the characters that would then start a query or a fragment.
        if (data.dependencyType === 'url' && data.request.startsWith('.'))
          data.request = data.request.replaceAll('%23', '\0#');
        // The standard way to ask for a CSSStyleSheet.
        if (data.attributes?.type === 'css' && !compiler.options.experiments.css)
          data.request += `${data.request.includes('?') ? '&' : '?'}sheet`;
      });
    });
    if (!styles.extract) return;

    const [own] = findPlugins(compiler, 'MiniCssExtractPlugin');
    if (own) useLoader(compiler.options.module.rules, (own.constructor as Extractor).loader);
    else {
      const MiniCssExtractPlugin = require('mini-css-extract-plugin') as Extractor;
      if (serve) swapStylesheetsAtOnce(compiler, MiniCssExtractPlugin);
      new MiniCssExtractPlugin({
        filename: filename('css'),
        chunkFilename: filename('cssChunk'),
        ...styles.extractOptions,
      }).apply(compiler);
    }
    // Under the dev server, an entry's script is what brings its hot updates.
    if (!serve) removeStyleEntryScripts(compiler);
    onAssets(compiler, 'PrefabLowerCss', ['PROCESS_ASSETS_STAGE_OPTIMIZE_COMPATIBILITY'], (compilation) =>
      lowerFiles(compilation, targets),
    );
  }
}

/** The extractor's loader only works with a plugin from the same copy of its package. */
function useLoader(rules: unknown[], loader: string): void {
  for (const rule of rules.filter(isRule) as RuleSetRule[]) {
    for (const item of toArray<unknown>(rule.use)) {
      if (isPlainObject(item) && item.loader === require.resolve('mini-css-extract-plugin/dist/loader'))
        item.loader = loader;
    }
    useLoader([...(rule.oneOf ?? []), ...(rule.rules ?? [])], loader);
  }
}

/** Lowers each emitted stylesheet: one pass per file, after CSS modules syntax is gone. */
async function lowerFiles(compilation: Compilation, targets: readonly string[]): Promise<void> {
  const { RawSource, SourceMapSource } = compilation.compiler.webpack.sources;
  const cache = compilation.getCache('PrefabLowerCss');
  const names = new Set([...compilation.chunks].flatMap((chunk) => [...chunk.files].filter(isCss)));

  for (const name of names) {
    const { source } = compilation.getAsset(name)!;
    const result = await cache.providePromise(name, cache.getLazyHashedEtag(source), () => {
      const { source: text, map: inner } = compilation.options.devtool
        ? source.sourceAndMap()
        : { source: source.source(), map: null };
      const css = text.toString();
      const { code, map, dropped } = lowerCss(name, css, {
        targets,
        minify: false,
        sourceMap: Boolean(inner),
        charset: true,
      });
      return {
        source: map && inner ? new SourceMapSource(code, name, map, css, inner, true) : new RawSource(code),
        warnings: dropped.flatMap((warning) => describeDropped(compilation, css, warning) ?? []),
      };
    });
    compilation.updateAsset(name, result.source);
    for (const warning of result.warnings) addError(compilation, warning, 'warnings');
  }
}

/** Finds the user's file that a dropped rule came from. Old hacks in dependencies are dropped quietly. */
function describeDropped(compilation: Compilation, css: string, { loc, message }: Warning): string | undefined {
  const snippet = css.split('\n', loc.line).at(-1)!.trim();
  const holds = (module: Module): boolean => (module as { content?: Buffer }).content?.includes(snippet) ?? false;
  const file = [...compilation.modules].find(holds)?.nameForCondition();
  if (!file || NODE_MODULES.test(file) || !isFile(file) || /(?:^|[{;\s])\*[a-z-]+\s*:|\\[09]/.test(snippet))
    return undefined;
  const text = readFileSync(file, 'utf8');
  const offset = text.indexOf(snippet);
  const cause = `${message}. Browsers ignore this, and it was left out${offset < 0 ? `: ${snippet.slice(0, 100)}` : '.'}`;
  return sourceError(compilation.compiler.context, file, cause, offset < 0 ? {} : { line: lineAt(text, offset) }, text)
    .message;
}
