import { resolve } from 'node:path';
import type { Compilation, Compiler, ExternalItemFunctionData, ExternalItemValue } from 'webpack';
import { replaceIn } from '../../../engine/replace';
import { onAssets } from '../../../kit/compilation';
import { preservedScripts, requestBetween, scriptOfEntry } from '../../../kit/library-files';
import type { Project } from '../../../kit/project';
import { isScript } from '../../../shared/file-types';
import { digest, escapeRequest, relativePath } from '../../../shared/util';
import { addExternals, type Externals } from '../externals';
import { toCommonJs } from './common-js';
import { nameImports } from './import-names';
import { chooseParts, type Layout, type Part } from './parts';
import { importKey, scan } from './scan';
import { gatheredStyles, placeGathered, placePreserved, styleEntryOf } from './styles';

/** What a file imports a part by, until the names of both are known. */
const STAND_IN = '~part/';
const STAND_INS = /(?<=["'`])~part\/([^"'`]+)(?=["'`])/g;

type Asking = Pick<ExternalItemFunctionData, 'context' | 'request' | 'contextInfo'>;
type Plan = Layout & { imported: Map<string, Part> };

/** A script of this type may be an ES module or CommonJS. */
const inline = (lines: string[]): string => `data:application/node,${encodeURIComponent(lines.join(''))}`;

const asDefaultExport = (request: string): string => inline([`export default require(${JSON.stringify(request)})`]);

/** Builds a library as several files, which import each other as its sources do. */
export class PartsPlugin {
  #layout!: Promise<Plan>;
  /** By importer and request: what an import that leaves its file asks for. */
  #leaving = new Map<string, string>();
  #roots = new Set<string>();

  constructor(
    private readonly project: Project,
    private readonly preserve: boolean,
    private readonly packages: Externals,
  ) {}

  apply(compiler: Compiler): void {
    compiler.hooks.make.tapPromise('PrefabLibrary', async (compilation) => {
      await (this.#layout = this.plan(compilation));
    });
    compiler.hooks.thisCompilation.tap('PrefabLibrary', (_, { normalModuleFactory }) =>
      normalModuleFactory.hooks.beforeResolve.tapPromise('PrefabLibrary', async (data) => {
        data.request = await this.wrapCommonJs(data);
      }),
    );
    compiler.hooks.afterPlugins.tap('PrefabLibrary', () =>
      addExternals(compiler, 'module-import', (data) => this.external(data)),
    );
    compiler.hooks.finishMake.tapPromise('PrefabLibrary', async (compilation) => {
      // A child compiler inherits this hook.
      if (compilation.compiler === compiler) await this.addEntries(compilation);
    });
    onAssets(compiler, 'linkParts', (compilation) => this.link(compilation));
    this.project.engine.buildInParts(compiler, {
      externalFor: (issuer, request) => this.#leaving.get(importKey(issuer, request)),
      hasOwnFile: (resource) => this.#roots.has(resource),
    });
  }

  private async plan(compilation: Compilation): Promise<Plan> {
    const leaving = new Map<string, string>();
    const packages: Externals = async (data) => {
      const external = await this.packages(data);
      if (external) leaving.set(importKey(data.contextInfo?.issuer, data.request), data.request!);
      return external;
    };
    const layout = chooseParts(this.project, this.preserve, await scan(compilation, packages));
    const imports = [...layout.all].flatMap(({ resource, imports: own }) =>
      own.flatMap(({ request, target }) => {
        const part = layout.parts.get(target);
        // What `import()` with a variable chooses from has no importer, and is known by its own path.
        return part ? [[resource ? importKey(resource, request) : target.resource, part] as const] : [];
      }),
    );
    for (const [key, { source, entry }] of imports) if (source.type === 'esm') leaving.set(key, STAND_IN + entry);
    this.#leaving = leaving;
    this.#roots = new Set([...layout.parts.values()].flatMap(({ source, names }) => (names ? [] : source.resource)));
    return { ...layout, imported: new Map(imports) };
  }

  private async partFor({ context, request, contextInfo }: Asking): Promise<Part | undefined> {
    const { imported } = await this.#layout;
    if (contextInfo?.issuer) return imported.get(importKey(contextInfo.issuer, request));
    const isEntry = context === this.project.root;
    return isEntry ? undefined : imported.get(resolve(context!, request!));
  }

  /** A CommonJS part has its `module.exports` as its default export. Importers see that as they would have seen the module. */
  private async wrapCommonJs(data: Asking): Promise<string> {
    const { request, contextInfo } = data as Required<Asking>;
    const { entries } = await this.#layout;
    const given = [...entries.values()].map((roots) => roots.at(-1)).find((source) => source?.asEntry === request);
    // The query tells the wrapper's own request from the entry's.
    if (given?.type === 'commonjs' && !contextInfo.issuer)
      return asDefaultExport(`${this.requestFor(given.resource)}?whole`);
    const part = await this.partFor(data);
    if (part?.source.type !== 'commonjs') return request;
    // Each importer gets a module of its own, since Rspack would move one that several have to a file of its own.
    const importer = digest(relativePath(this.project.root, contextInfo.issuer), 8);
    return inline([`module.exports=require(${JSON.stringify(STAND_IN + part.entry)}).default//${importer}`]);
  }

  private async external(data: ExternalItemFunctionData): Promise<ExternalItemValue | undefined> {
    if (data.request!.startsWith(STAND_IN)) return `module ${data.request}`;
    const part = await this.partFor(data);
    if (!part || part.source.type === 'commonjs') return undefined;
    return `${data.dependencyType === 'esm' ? 'module-import' : 'module'} ${STAND_IN}${part.entry}`;
  }

  private requestFor = (resource: string): string => `./${escapeRequest(relativePath(this.project.root, resource))}`;

  /** Whether the stylesheets of an entry may lie in more than its own chunk. */
  private gathers = ({ parts, entries }: Layout): boolean => !this.preserve && (parts.size > 1 || entries.size > 1);

  private async addEntries(compilation: Compilation): Promise<void> {
    const { webpack, context } = compilation.compiler;
    const layout = await this.#layout;
    const add = (name: string, request: string, filename: string): Promise<void> =>
      new Promise((done, fail) => {
        const dependency = webpack.EntryPlugin.createDependency(request, { name });
        compilation.addEntry(context, dependency, { name, filename }, (error) => (error ? fail(error) : done()));
      });

    const parts = [...layout.parts.values()].filter(({ given }) => !given);
    const adding = parts.map(({ entry, name, source, names, onlyStyle }) => {
      const request = this.requestFor(source.resource);
      const filename = this.project.filename('chunk').replaceAll('[name]', () => (onlyStyle ? entry : name));
      if (source.type === 'commonjs') return add(entry, asDefaultExport(request), filename);
      return add(entry, names ? inline([`export{${names.join()}}from${JSON.stringify(request)}`]) : request, filename);
    });
    for (const [index, [entry, styles]] of [...(this.gathers(layout) ? gatheredStyles(layout) : [])].entries()) {
      // With a query of its own, no engine moves a stylesheet to a chunk that two entries share.
      const requests = styles.map(
        ({ resource }) => `${this.requestFor(resource)}${resource.includes('?') ? '&' : '?'}for=${index}`,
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
      const link = ([, entry]: RegExpExecArray): string => requestBetween(file, fileOf(entry!));
      compilation.updateAsset(
        file,
        replaceIn(compilation.compiler, compilation.getAsset(file)!.source, STAND_INS, link),
      );
    }
    nameImports(compilation);
    if (this.project.format !== 'cjs') return;
    const whole = parts
      .filter(({ source, given }) => given && source.type === 'commonjs')
      .map(({ entry }) => fileOf(entry));
    await Promise.all(
      scripts.map((file) => toCommonJs(compilation, compilation.getAsset(file)!, whole.includes(file))),
    );
  }
}
