import { resolve } from 'node:path';
import type { Compilation, Compiler, ExternalItemFunctionData, ExternalItemValue } from 'webpack';
import { replaceIn } from '../../../engine/replace';
import { onAssets, textOf } from '../../../kit/compilation';
import { preservedScripts, requestBetween, scriptOfEntry } from '../../../kit/library-files';
import type { Project } from '../../../kit/project';
import { isScript } from '../../../shared/file-types';
import { escapeRequest, relativePath } from '../../../shared/util';
import { addExternals, type Externals } from '../packages';
import { toCommonJs } from './common-js';
import { nameImports } from './import-names';
import { chooseParts, importOrder, seenBy, type Layout, type Part } from './parts';
import { importKey, scan } from './scan';
import { asCommonJs, asDefaultExport, calling, inline, spelledOutStars, STAND_IN } from './stand-ins';
import { gatheredStyles, placeGathered, placePreserved, styleEntryOf } from './styles';

const STAND_INS = /(?<=["'`])~part\/([^"'`]+)(?=["'`])/g;
const STATIC_IMPORT = /\b(?:import|export)(?:[\s{*][^;()]*?from)?\s*["']~part\/([^"']+)/g;

type Asking = Pick<ExternalItemFunctionData, 'context' | 'request' | 'contextInfo'>;
type Plan = Layout & { imported: Map<string, Part>; stars: Map<string, string> };

/** The bundlers sort some imports to the top. Bare ones before them put the order right. */
function keepOrder(compilation: Compilation, file: string, entries: string[]): void {
  const asset = entries.length > 1 && compilation.getAsset(file);
  if (!asset) return;
  const statements = [...textOf(asset).matchAll(STATIC_IMPORT)];
  const present = [...new Set(statements.map(([, entry]) => entry!))].filter((entry) => entries.includes(entry));
  const ordered = entries.filter((entry) => present.includes(entry));
  if (present.join() === ordered.join()) return;
  const edited = new compilation.compiler.webpack.sources.ReplaceSource(asset.source);
  edited.insert(statements[0]!.index, ordered.map((entry) => `import "${STAND_IN}${entry}";\n`).join(''));
  compilation.updateAsset(file, edited);
}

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
        data.request = await this.standInFor(data);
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
      if (external) leaving.set(importKey(data.contextInfo?.issuer, data.request), external as string);
      return external;
    };
    const layout = chooseParts(this.project, this.preserve, await scan(compilation, packages));
    const imports = [...layout.all].flatMap(({ resource, imports: own }) =>
      own.flatMap((each) => {
        const { request, target } = each;
        const part = layout.parts.get(target);
        // What `import()` with a variable chooses from has no importer, and is known by its own path.
        return part ? [[resource ? importKey(resource, request) : target.resource, seenBy(each, part)] as const] : [];
      }),
    );
    for (const [key, { source, entry }] of imports) if (source.type === 'esm') leaving.set(key, STAND_IN + entry);
    this.#leaving = leaving;
    this.#roots = new Set([...layout.parts.values()].flatMap(({ source, names }) => (names ? [] : source.resource)));
    const stars = [...layout.all].flatMap((source) =>
      [...spelledOutStars(source, layout.parts, relativePath(this.project.root, source.resource))].map(
        ([request, module]) => [importKey(source.resource, request), module] as const,
      ),
    );
    // These are no longer externals to their importers.
    for (const [key] of stars) leaving.delete(key);
    return { ...layout, imported: new Map(imports), stars: new Map(stars) };
  }

  private async partFor({ context, request, contextInfo }: Asking): Promise<Part | undefined> {
    const { imported } = await this.#layout;
    if (contextInfo?.issuer) return imported.get(importKey(contextInfo.issuer, request));
    const isEntry = context === this.project.root;
    return isEntry ? undefined : imported.get(resolve(context!, request!));
  }

  /** The request itself, unless it is one that a module of ours answers. */
  private async standInFor(data: Asking): Promise<string> {
    const { request, contextInfo } = data as Required<Asking>;
    const { entries, stars } = await this.#layout;
    const given = contextInfo.issuer
      ? undefined
      : [...entries.values()].map((roots) => roots.at(-1)).find((source) => source?.asEntry === request);
    // The query tells the wrapper's own request from the entry's.
    if (given?.type === 'commonjs') return asDefaultExport(`${this.requestFor(given.resource)}?whole`);
    const part = await this.partFor(data);
    if (part?.source.type === 'commonjs')
      return asCommonJs(part, relativePath(this.project.root, contextInfo.issuer) || '.');
    return stars.get(importKey(contextInfo.issuer, request)) ?? request;
  }

  private async external(data: ExternalItemFunctionData): Promise<ExternalItemValue | undefined> {
    if (data.request!.startsWith(STAND_IN)) return `module ${data.request}`;
    const part = await this.partFor(data);
    const { stars } = await this.#layout;
    // A stand-in answers these.
    if (!part || part.source.type === 'commonjs' || stars.has(importKey(data.contextInfo?.issuer, data.request)))
      return undefined;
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

    const filenameOf = (name: string): string => this.project.filename('chunk').replaceAll('[name]', () => name);
    const parts = [...layout.parts.values()].filter(({ given }) => !given);
    const adding = parts.map(({ entry, name, source, names, onlyStyle, onDemand }) => {
      const request = this.requestFor(source.resource);
      const filename = filenameOf(onlyStyle ? entry : name);
      if (source.type === 'commonjs') return add(entry, asDefaultExport(request, onDemand), filename);
      return add(entry, names ? inline(`export{${names.join()}}from${JSON.stringify(request)}`) : request, filename);
    });
    for (const part of parts.filter(({ runner }) => runner))
      adding.push(add(part.runner!, calling(part), filenameOf(`${part.name}.run`)));
    for (const [index, [entry, styles]] of [...(this.gathers(layout) ? gatheredStyles(layout) : [])].entries()) {
      // With a query of its own, no engine moves a stylesheet to a chunk that two entries share.
      const requests = styles.map(
        ({ resource }) => `${this.requestFor(resource)}${resource.includes('?') ? '&' : '?'}for=${index}`,
      );
      const request = inline(requests.map((each) => `import${JSON.stringify(each)};`).join(''));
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

    for (const part of parts) keepOrder(compilation, fileOf(part.entry), importOrder(layout, part));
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
