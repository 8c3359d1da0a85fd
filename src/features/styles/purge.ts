import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Compilation, Compiler, Module, NormalModule } from 'webpack';
import { addError, onAssets } from '../../kit/compilation';
import type { Context } from '../../kit/context';
import { isCss, STYLESHEET } from '../../shared/file-types';
import { glob, globBase } from '../../shared/glob';
import { loadPeer } from '../../shared/peers';
import { isInside, withoutQuery } from '../../shared/util';
import type { Safelist } from './purge-options';

/** Whole words such as `md:w-1/2`, and their parts. Escapes in a generated string separate words too. */
function addWords(text: string, words: Set<string>): void {
  for (const word of text.replace(/\\[nrt]/g, ' ').match(/[^\s"'`<>\\]+/g) ?? []) {
    if (words.has(word)) continue;
    words.add(word);
    for (const part of word.match(/[\p{L}\p{N}_-]+/gu) ?? []) words.add(part);
  }
}

export class PurgePlugin {
  constructor(
    private readonly content: string[],
    private readonly safelist: Safelist,
    private readonly pages: Context['pages'],
  ) {}

  apply(compiler: Compiler): void {
    // Taken early, since scope hoisting replaces modules.
    let modules: Module[] = [];
    compiler.hooks.thisCompilation.tap('PrefabPurge', (compilation) => {
      compilation.hooks.finishModules.tap('PrefabPurge', (built) => void (modules = [...built]));
    });
    onAssets(compiler, 'purge', (compilation) =>
      this.purge(compilation, modules).catch((error: Error) => addError(compilation, error.message)),
    );
  }

  private words(compilation: Compilation, modules: Module[]): string[] {
    const root = compilation.compiler.context;
    const words = new Set(['html', 'body']);
    const files = this.content.flatMap((pattern) => {
      const found = glob(root, pattern).map((file) => resolve(root, file));
      if (!found.length) addError(compilation, `"purge.content" has ${pattern}, which matches no file.`, 'warnings');
      // Watching a folder that holds the output would rebuild without end.
      const base = globBase(root, pattern);
      if (!isInside(base, compilation.compiler.outputPath)) compilation.contextDependencies.add(base);
      return found;
    });
    compilation.fileDependencies.addAll(files);
    for (const file of files) addWords(readFileSync(file, 'utf8'), words);
    addWords(JSON.stringify(this.pages.map((page) => page.data)), words);

    // The child compilations hold the templates and their partials.
    for (const module of [
      ...modules,
      ...compilation.children.flatMap((child) => [...child.modules]),
    ] as NormalModule[]) {
      const isStyle =
        STYLESHEET.test(withoutQuery(module.resource ?? '')) || /[?&]type=style&/.test(module.resource ?? '');
      if (module.resource && !isStyle && /^(?:javascript|json|asset\/source)/.test(module.type)) {
        addWords(module.originalSource()?.source().toString() ?? '', words);
      }
    }
    for (const { template } of this.pages) if (template) addWords(readFileSync(template, 'utf8'), words);
    for (const { name, source } of compilation.getAssets())
      if (name.endsWith('.html')) addWords(source.source().toString(), words);
    return [...words];
  }

  private async purge(compilation: Compilation, modules: Module[]): Promise<void> {
    const { context, webpack } = compilation.compiler;
    const { PurgeCSS } = loadPeer<typeof import('purgecss')>(context, 'The "purge" fragment', 'purgecss');
    const words = this.words(compilation, modules);
    for (const { name, source, info } of compilation.getAssets()) {
      if (!isCss(name) || info.copied) continue;
      const { source: text, map } = source.sourceAndMap();
      const [result] = await new PurgeCSS().purge({
        css: [{ raw: text.toString() }],
        content: [{ raw: '', extension: 'txt' }],
        defaultExtractor: () => words,
        safelist: this.safelist,
        sourceMap: map ? { inline: false, annotation: false } : false,
      });
      const own = result!.sourceMap && {
        ...(JSON.parse(result!.sourceMap) as NonNullable<typeof map>),
        sources: [name],
      };
      compilation.updateAsset(
        name,
        own && map
          ? new webpack.sources.SourceMapSource(result!.css, name, own, text, map, true)
          : new webpack.sources.RawSource(result!.css),
      );
    }
  }
}
