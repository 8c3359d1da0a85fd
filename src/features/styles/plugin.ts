import type { Compiler } from 'webpack';
import type { Engine } from '../../engine/types';
import { onAssets } from '../../kit/compilation';
import type { Project } from '../../kit/project';
import { changeLoader } from '../../kit/rules';
import { groupDeprecations } from './deprecations';
import { lowerFiles } from './lower-files';
import { removeStyleEntryScripts } from './style-entries';

const ABSOLUTE_URL = /^(?:\/|\w+:)/;

function useExtractor(compiler: Compiler, engine: Engine, options: object, hot: boolean): void {
  const loader = engine.css.extract(compiler, options, hot);
  const { module, output } = compiler.options;
  // A relative publicPath is relative to the page, which is not where the stylesheet is.
  const absolute = typeof output.publicPath === 'string' && ABSOLUTE_URL.test(output.publicPath);
  module.rules = changeLoader(module.rules, engine.css.loader(), (item) =>
    item.options?.defaultExport
      ? { loader, options: { ...item.options, ...(!absolute && { publicPath: 'auto' }) } }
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
    const { styles, targets, serve, filename, engine } = this.#project;
    if (!styles.isUsed()) return;
    engine.css.resolveRequests(compiler);
    groupDeprecations(compiler);
    if (!styles.extract) return;

    const names = { filename: filename('css'), chunkFilename: filename('cssChunk') };
    const { publicPath } = compiler.options.output;
    // Only the extractor can keep a relative publicPath out of a stylesheet's URLs.
    const relative = typeof publicPath === 'string' && publicPath !== 'auto' && !ABSOLUTE_URL.test(publicPath);
    const builtIn = relative || engine.hasPlugin(compiler, 'extract') ? undefined : styles.builtIn;
    if (builtIn) builtIn(compiler, names);
    else useExtractor(compiler, engine, { ...names, ...styles.extractOptions }, serve);
    // A hot update cannot add a file to a route that has loaded.
    if (!serve && this.#project.enabled('splitting')) engine.css.splitShared(compiler);
    // Under the dev server, an entry's script is what brings its hot updates.
    if (!serve) removeStyleEntryScripts(compiler, engine);
    onAssets(compiler, 'lowerCss', (compilation) => lowerFiles(compilation, targets, engine));
  }
}
