import { readFileSync } from 'node:fs';
import type { Warning } from 'lightningcss';
import type { Compilation, Compiler, Module } from 'webpack';
import type { Engine } from '../../engine/types';
import { addError, onAssets } from '../../kit/compilation';
import type { Project } from '../../kit/project';
import { changeLoader } from '../../kit/rules';
import { lineAt, sourceError } from '../../shared/errors';
import { isCss } from '../../shared/file-types';
import { isFile, NODE_MODULES } from '../../shared/util';
import { lowerCss } from './lower';
import { removeStyleEntryScripts } from './style-entries';

const ABSOLUTE_URL = /^(?:\/|\w+:)/;

/** What the style chain needs in the compiler, whichever fragment's rule uses it. */
export class StylesPlugin {
  readonly #project: Project;

  constructor(project: Project) {
    this.#project = project;
  }

  apply(compiler: Compiler): void {
    const { styles, targets, serve, filename, engine } = this.#project;
    if (!styles.isUsed()) return;
    engine.css.resolveRequests(compiler);
    if (!styles.extract) return;

    const names = { filename: filename('css'), chunkFilename: filename('cssChunk') };
    const loader = engine.css.extract(compiler, { ...names, ...styles.extractOptions }, serve);
    const { module, output } = compiler.options;
    // A relative publicPath is relative to the page, which is not where the stylesheet is.
    const absolute = typeof output.publicPath === 'string' && ABSOLUTE_URL.test(output.publicPath);
    module.rules = changeLoader(module.rules, engine.css.loader(), (item) =>
      item.options?.defaultExport
        ? { loader, options: { ...item.options, ...(!absolute && { publicPath: 'auto' }) } }
        : item,
    );
    // Under the dev server, an entry's script is what brings its hot updates.
    if (!serve) removeStyleEntryScripts(compiler);
    onAssets(compiler, 'lowerCss', (compilation) => lowerFiles(compilation, targets, engine));
  }
}

/** Lowers each emitted stylesheet: one pass per file, after CSS modules syntax is gone. */
async function lowerFiles(compilation: Compilation, targets: readonly string[], engine: Engine): Promise<void> {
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
        warnings: dropped.flatMap((warning) => describeDropped(compilation, engine, css, warning) ?? []),
      };
    });
    compilation.updateAsset(name, result.source);
    for (const warning of result.warnings) addError(compilation, warning, 'warnings');
  }
}

/** Finds the user's file that a dropped rule came from. Old hacks in dependencies are dropped quietly. */
function describeDropped(
  compilation: Compilation,
  engine: Engine,
  css: string,
  { loc, message }: Warning,
): string | undefined {
  const snippet = css.split('\n', loc.line).at(-1)!.trim();
  const holds = (module: Module): boolean => engine.css.contentOf(module)?.includes(snippet) ?? false;
  const file = [...compilation.modules].find(holds)?.nameForCondition();
  if (!file || NODE_MODULES.test(file) || !isFile(file) || /(?:^|[{;\s])\*[a-z-]+\s*:|\\[09]/.test(snippet))
    return undefined;
  const text = readFileSync(file, 'utf8');
  const offset = text.indexOf(snippet);
  const cause = `${message}. Browsers ignore this, and it was left out${offset < 0 ? `: ${snippet.slice(0, 100)}` : '.'}`;
  return sourceError(compilation.compiler.context, file, cause, offset < 0 ? {} : { line: lineAt(text, offset) }, text)
    .message;
}
