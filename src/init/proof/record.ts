// What one compilation did, as plain data. It reads webpack 4 and 5 and Rspack.

import { isAbsolute } from 'node:path';
import type { Chunk, Compilation, Module, Stats } from 'webpack';
import { isPlainObject } from '../../shared/schema';
import { toPosix, withoutQuery } from '../../shared/util';

export interface EntryRecord {
  /** The scripts and styles that must be loaded to start it, in the output folder. */
  files: string[];
  /** The sources in its output, and those that it imports, shaken out or not. Those of packages start at `node_modules/`. */
  shipped: string[];
  reached: string[];
  /** Those that only a `require()` in an ES module leads to, which is how code is kept for one branch. */
  optional: string[];
}

export interface CompilationRecord {
  /** Of the bundler that ran. webpack 4 does not say. */
  version: string | undefined;
  outDir: string;
  publicPath: string;
  /** In the output folder. */
  assets: string[];
  /** Those that only the scripts themselves ask for. */
  lazy: string[];
  entries: Record<string, EntryRecord>;
  /** Every file that a loader read. */
  read: string[];
  /** The code of each constant, where it is known. */
  constants: Record<string, string | null>;
  minified: boolean;
  mapped: boolean;
  errors: string[];
}

/** What compilers, loaders and dev servers add to a bundle. */
const TOOLS =
  /(?:^|\/)node_modules\/(?:@babel\/runtime|@swc\/helpers|@pmmmwh|@rspack|@symfony\/webpack-encore|babel-runtime|laravel-mix|core-js|regenerator-runtime|tslib|react-(?:refresh|dev-utils|error-overlay|scripts)|[\w-]+-(?:loader|plugin)\b|webpack)|\/dist\/(?:src|vendor)\/.*(?:lazy-client|mark-links|-origin|nonce|refresh|stand-in)/;

type Composite = Module & { resource?: string; modules?: Composite[] };

/** The file behind a module, whichever loaders it went through. */
function fileOf(module: Composite): string | undefined {
  const file = toPosix(withoutQuery(module.resource ?? module.nameForCondition?.() ?? ''));
  return isAbsolute(file) ? file : undefined;
}

function names(modules: Iterable<Composite>): string[] {
  const files = [...modules].flatMap((module) => fileOf(module) ?? []).filter((file) => !TOOLS.test(file));
  return [...new Set(files.map((file) => file.replace(/.*\/(?=node_modules\/)/, '')))];
}

function modulesIn({ chunkGraph }: Compilation, chunks: Iterable<Chunk>): Composite[] {
  const own = (chunk: Chunk): Composite[] => (chunkGraph ? chunkGraph.getChunkModules(chunk) : chunk.getModules());
  return [...chunks].flatMap(own).flatMap((module) => module.modules ?? module);
}

/** The modules that an entry imports, other than through a tool's own code. */
function reachedFrom({ moduleGraph, entries }: Compilation, name: string, withOptional = true): Set<Composite> {
  const found = new Set<Composite>(
    (entries.get(name)?.dependencies ?? []).flatMap((each) => moduleGraph.getModule(each) ?? []),
  );
  for (const module of found) {
    if (TOOLS.test(fileOf(module) ?? '')) continue;
    for (const inner of module.modules ?? []) found.add(inner);
    const isEsm = module.buildMeta?.exportsType === 'namespace';
    for (const connection of moduleGraph.getOutgoingConnections(module)) {
      if (!withOptional && isEsm && connection.dependency?.type.startsWith('cjs')) continue;
      for (const next of [connection.module, connection.resolvedModule]) if (next) found.add(next);
    }
  }
  return found;
}

function flatten(definitions: object, prefix = ''): [string, string | null][] {
  return Object.entries(definitions).flatMap(([key, value]: [string, unknown]) => {
    if (isPlainObject(value)) return flatten(value, `${prefix}${key}.`);
    return [[prefix + key, Object(value) === value ? null : String(value)]];
  });
}

export function recordOf(stats: Stats, definitions: object[]): CompilationRecord {
  const { compilation } = stats;
  const { options, outputPath } = compilation.compiler;
  const entries = [...compilation.entrypoints].map(([name, entrypoint]): [string, EntryRecord] => {
    const chunks = new Set(entrypoint.chunks.flatMap((chunk) => [chunk, ...chunk.getAllAsyncChunks()]));
    const shipped = names(modulesIn(compilation, chunks));
    const reached = compilation.moduleGraph ? names(reachedFrom(compilation, name)) : shipped;
    const files = entrypoint
      .getFiles()
      .map(withoutQuery)
      .filter((file) => /\.(?:[cm]?js|css)$/.test(file) && !/hot-update/.test(file));
    const isReached = new Set(reached);
    const certain = new Set(compilation.moduleGraph ? names(reachedFrom(compilation, name, false)) : reached);
    const optional = reached.filter((file) => !certain.has(file));
    return [name, { files, reached, optional, shipped: shipped.filter((file) => isReached.has(file)) }];
  });
  const assets = compilation.getAssets?.() ?? [];
  const scripts = assets.filter(
    ({ name, info }) =>
      /\.[cm]?js$/.test(withoutQuery(name)) &&
      !info.copied &&
      entries.some(([, { files }]) => files.includes(withoutQuery(name))),
  );
  const { errors = [] } = stats.toJson({ all: false, errors: true });
  return {
    version: (compilation.compiler.webpack as { version?: string } | undefined)?.version,
    outDir: outputPath,
    publicPath: typeof options.output.publicPath === 'string' ? options.output.publicPath : '',
    assets: Object.keys(compilation.assets).map(withoutQuery),
    lazy: [...compilation.chunks].flatMap((chunk) => (chunk.canBeInitial() ? [] : [...chunk.files].map(withoutQuery))),
    entries: Object.fromEntries(entries),
    read: [...compilation.fileDependencies].map((file) => toPosix(file).replace(/.*\/(?=node_modules\/)/, '')),
    constants: Object.fromEntries(definitions.flatMap((each) => flatten(each))),
    minified: compilation.moduleGraph
      ? scripts.some(({ info }) => info.minimized)
      : Boolean(options.optimization.minimize),
    mapped:
      /^(?!.*eval).*source-?map/.test(String(options.devtool)) ||
      scripts.some(({ name }) => `${name}.map` in compilation.assets),
    errors: errors.map((error) =>
      typeof error === 'string' ? error : [error.moduleName, error.message].filter(Boolean).join(': '),
    ),
  };
}
