// Finds what a library's modules import, by building them once in a child compiler that writes nothing.

import { readFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import type { Compilation, Compiler, Dependency, ExternalItemFunctionData, Module } from 'webpack';
import { STYLESHEET } from '../../../shared/file-types';
import { escapeRegExp, isFile, memo, withoutQuery } from '../../../shared/util';
import { addExternals, resolveRequest, type Externals } from '../packages';

export interface Import {
  request: string;
  target: Source;
  lazy: boolean;
  /** Whether it is `require()`. */
  required: boolean;
  /** The exports that it reads, or nothing where it may read any. */
  names: string[] | undefined;
  /** Whether it is `export *`. */
  star: boolean;
}

export interface Source {
  /** With its query. Empty for what is no file, such as the modules that `import()` with a variable chooses from. */
  resource: string;
  type: 'esm' | 'commonjs' | 'style' | 'other';
  imports: Import[];
  /** Its exports, where all are known. */
  exports?: string[];
  /** How the config's `entry` spells it. */
  asEntry?: string;
}

type Block = Pick<Module, 'dependencies' | 'blocks'>;
type Request = Dependency & { request?: string; ids?: string[] };

const STYLE_BLOCK = /[?&]type=style\b/;
/** A stylesheet that is wanted as a value is like any other asset. */
const AS_VALUE = /[?&](?:raw|url|inline|sheet|theme)(?:[&=]|$)/;
const ONLY_RUNS = /side effect|^esm (?:export )?import$/;

export const importKey = (issuer: string | undefined, request: string | undefined): string =>
  `${withoutQuery(issuer ?? '')}\0${request}`;

const isCommonJs = ({ dependencies }: Module): boolean =>
  dependencies.some(({ type }) => /^(?:cjs|amd|module decorator)/.test(type)) &&
  !dependencies.some(({ type }) => /^(?:harmony|esm) /.test(type));

function namesOf({ type, ids }: Request): string[] | undefined {
  if (ONLY_RUNS.test(type)) return [];
  return /specifier/.test(type) && ids?.length ? [ids[0]!] : undefined;
}

/** The bundlers' dependency is the same for `export * as name`. */
const isStar = ({ type, ids, request = '' }: Request, issuer: string): boolean =>
  /export import(?:ed)? specifier/.test(type) &&
  !ids?.length &&
  isFile(issuer) &&
  !new RegExp(String.raw`\*\s*as\s+\S+\s+from\s*["']${escapeRegExp(request)}["']`).test(readFileSync(issuer, 'utf8'));

function readGraph({ entries, moduleGraph }: Compilation, styles: Map<string, Source>): Map<string, Source[]> {
  const sources = new Map<string, Source>();
  const importsIn = (block: Block, issuer: string, lazy: boolean): Import[] => [
    ...block.dependencies.flatMap((dependency: Request) => {
      // What `import()` with a variable asks for has no request.
      const request = dependency.request ?? (/context/.test(dependency.type) ? '*' : '');
      const module = moduleGraph.getResolvedModule(dependency);
      const target = styles.get(importKey(issuer, request)) ?? (module && sourceOf(module));
      if (!target || !request) return [];
      const required = /^(?:cjs|amd)/.test(dependency.type);
      return { request, target, lazy, required, names: namesOf(dependency), star: isStar(dependency, issuer) };
    }),
    ...block.blocks.flatMap((inner) => importsIn(inner, issuer, true)),
  ];
  function sourceOf(module: Module & { resource?: string }): Source {
    const known = sources.get(module.identifier());
    if (known) return known;
    const resource = isAbsolute(module.resource ?? '') ? module.resource! : '';
    const script = isCommonJs(module) || module.type === 'json' ? 'commonjs' : 'esm';
    const source: Source = { resource, type: /^(?:javascript|json)/.test(module.type) ? script : 'other', imports: [] };
    sources.set(module.identifier(), source);
    const provided = moduleGraph.getProvidedExports(module);
    if (Array.isArray(provided)) source.exports = provided;
    source.imports = importsIn(module, resource, false);
    return source;
  }
  const targetsOf = (dependencies: Dependency[]): Source[] =>
    importsIn({ dependencies, blocks: [] }, '', false).map(({ target, request }) =>
      Object.assign(target, { asEntry: request }),
    );
  return new Map([...entries].map(([name, { dependencies }]) => [name, targetsOf(dependencies)]));
}

/** Gives the modules of each entry. What is wrong with them is left for the real build to report. */
export async function scan(compilation: Compilation, packages: Externals): Promise<Map<string, Source[]>> {
  const { webpack, options, context } = compilation.compiler;
  const entry = typeof options.entry === 'function' ? await options.entry() : options.entry;
  const byResource = new Map<string, Source>();
  const styles = new Map<string, Source>();
  const stopAtStyles = async (data: ExternalItemFunctionData): Promise<string | undefined> => {
    const { request = '', dependencyType, contextInfo } = data;
    if (dependencyType === 'url' || dependencyType === 'worker') return 'unread';
    const resource = request.includes('!') || AS_VALUE.test(request) ? undefined : await resolveRequest(data);
    if (!resource || !(STYLESHEET.test(withoutQuery(resource)) || STYLE_BLOCK.test(resource))) return undefined;
    const style = memo(byResource, resource, (): Source => ({ resource, type: 'style', imports: [] }));
    styles.set(importKey(contextInfo?.issuer, request), style);
    return 'unread';
  };

  const child: Compiler = compilation.createChildCompiler('prefab-library-scan', {}, []);
  if (options.externals) new webpack.ExternalsPlugin('commonjs', options.externals).apply(child);
  addExternals(child, 'commonjs', packages);
  addExternals(child, 'commonjs', stopAtStyles);
  for (const [name, description] of Object.entries(entry))
    for (const request of description.import ?? []) new webpack.EntryPlugin(context, request, { name }).apply(child);

  let graph: Map<string, Source[]> | undefined;
  child.hooks.thisCompilation.tap('PrefabLibrary', (built) => {
    // By now the bundler knows each module's exports.
    built.hooks.seal.tap('PrefabLibrary', () => {
      graph = readGraph(built, styles);
      // A file that appears may change what an import finds, and the real build resolves none that leaves its file.
      compilation.missingDependencies.addAll(built.missingDependencies);
    });
    built.hooks.optimizeTree.tapPromise('PrefabLibrary', () => Promise.reject(new Error('The scan needs no code.')));
  });
  return new Promise((done, fail) => child.compile((error) => (graph ? done(graph) : fail(error))));
}
