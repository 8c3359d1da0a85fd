import { resolve } from 'node:path';
import type { Compilation, Compiler, ExternalItemFunctionData, ExternalItemValue } from 'webpack';
import { onAssets, textOf } from '../../../kit/compilation';
import { preservedScripts, requestBetween, scriptOfEntry } from '../../../kit/library-files';
import type { Project } from '../../../kit/project';
import { isScript } from '../../../shared/file-types';
import { escapeRequest, relativePath } from '../../../shared/util';
import { addExternals, type Externals } from '../externals';
import { toCommonJs } from './common-js';
import { chooseParts, type Layout, type Part } from './parts';
import { importKey, scan } from './scan';
import { gatheredStyles, placeGathered, placePreserved, styleEntryOf } from './styles';

/** What a file imports a part by, until the names of both are known. */
const STAND_IN = '~part/';
const STAND_INS = /(?<=["'`])~part\/([^"'`]+)(?=["'`])/g;

/** Builds a library as several files, which import each other as its sources do. */
export class PartsPlugin {
  #layout!: Promise<Layout & { imported: Map<string, Part> }>;

  constructor(
    private readonly project: Project,
    private readonly preserve: boolean,
    private readonly packages: Externals,
  ) {}

  apply(compiler: Compiler): void {
    this.project.engine.resolveAnew(compiler);
    compiler.hooks.make.tapPromise('PrefabLibrary', async (compilation) => {
      await (this.#layout = this.plan(compilation));
    });
    compiler.hooks.afterPlugins.tap('PrefabLibrary', () =>
      addExternals(compiler, 'module-import', (data) => this.external(data)),
    );
    compiler.hooks.finishMake.tapPromise('PrefabLibrary', (compilation) => this.addEntries(compilation));
    onAssets(compiler, 'linkParts', (compilation) => this.link(compilation));
  }

  private async plan(compilation: Compilation): Promise<Layout & { imported: Map<string, Part> }> {
    const layout = chooseParts(this.project, this.preserve, await scan(compilation, this.packages));
    const imports = [...layout.all].flatMap(({ resource, imports: own }) =>
      own.flatMap(({ request, target }) => {
        const part = layout.parts.get(target);
        // What `import()` with a variable chooses from has no importer, and is known by its own path.
        return part ? [[resource ? importKey(resource, request) : target.resource, part] as const] : [];
      }),
    );
    return { ...layout, imported: new Map(imports) };
  }

  private async external({
    context,
    request,
    contextInfo,
    dependencyType,
  }: ExternalItemFunctionData): Promise<ExternalItemValue | undefined> {
    const { imported } = await this.#layout;
    const isEntry = !contextInfo?.issuer && context === this.project.root;
    const part = imported.get(
      contextInfo?.issuer ? importKey(contextInfo.issuer, request) : resolve(context!, request!),
    );
    if (!part || isEntry) return undefined;
    const external = `${dependencyType === 'esm' ? 'module-import' : 'module'} ${STAND_IN}${part.entry}`;
    return part.source.type === 'commonjs' ? [external, 'default'] : external;
  }

  /** Whether the stylesheets of an entry may lie in more than its own chunk. */
  private gathers = ({ parts, entries }: Layout): boolean => !this.preserve && (parts.size > 1 || entries.size > 1);

  private async addEntries(compilation: Compilation): Promise<void> {
    const { webpack, context } = compilation.compiler;
    const layout = await this.#layout;
    const requestFor = (resource: string): string => `./${escapeRequest(relativePath(context, resource))}`;
    const add = (name: string, request: string, filename: string): Promise<void> =>
      new Promise((done, fail) => {
        const dependency = webpack.EntryPlugin.createDependency(request, { name });
        compilation.addEntry(context, dependency, { name, filename }, (error) => (error ? fail(error) : done()));
      });
    const inline = (lines: string[]): string => `data:text/javascript,${encodeURIComponent(lines.join(''))}`;

    const parts = [...layout.parts.values()].filter(({ given }) => !given);
    const adding = parts.map(({ entry, name, source, names, onlyStyle }) => {
      const request = requestFor(source.resource);
      const filename = this.project.filename('chunk').replaceAll('[name]', () => (onlyStyle ? entry : name));
      return add(entry, names ? inline([`export{${names.join()}}from${JSON.stringify(request)}`]) : request, filename);
    });
    for (const [index, [entry, styles]] of [...(this.gathers(layout) ? gatheredStyles(layout) : [])].entries()) {
      // With a query of its own, no engine moves a stylesheet to a chunk that two entries share.
      const requests = styles.map(
        ({ resource }) => `${requestFor(resource)}${resource.includes('?') ? '&' : '?'}for=${index}`,
      );
      const request = inline(requests.map((each) => `import${JSON.stringify(each)};`));
      if (styles.length) adding.push(add(styleEntryOf(entry), request, '[name].js'));
    }
    await Promise.all(adding);
  }

  private async link(compilation: Compilation): Promise<void> {
    if (compilation.errors.length) return;
    const layout = await this.#layout;
    const pattern = this.project.filename('css');
    const parts = [...layout.parts.values()];
    const styles = this.preserve ? placePreserved(compilation, layout, pattern) : undefined;
    if (this.gathers(layout)) placeGathered(compilation, layout, pattern);
    const fileOf = (entry: string): string => styles?.get(entry) ?? scriptOfEntry(compilation, entry)!;
    if (this.preserve)
      preservedScripts.set(compilation, new Map(parts.map(({ source, entry }) => [source.resource, fileOf(entry)])));

    const scripts = [...compilation.chunks]
      .flatMap(({ files }) => [...files])
      .filter((file) => isScript(file) && compilation.getAsset(file));
    for (const file of scripts) {
      const asset = compilation.getAsset(file)!;
      const linked = new compilation.compiler.webpack.sources.ReplaceSource(asset.source);
      for (const { 0: whole, 1: entry, index } of textOf(asset).matchAll(STAND_INS))
        linked.replace(index, index + whole.length - 1, requestBetween(file, fileOf(entry!)));
      compilation.updateAsset(file, linked);
    }
    if (this.project.format !== 'cjs') return;
    const whole = parts
      .filter(({ source, given }) => given && source.type === 'commonjs')
      .map(({ entry }) => fileOf(entry));
    await Promise.all(
      scripts.map((file) => toCommonJs(compilation, compilation.getAsset(file)!, whole.includes(file))),
    );
  }
}
