import { posix } from 'node:path';
import type { Compiler, LoaderContext, PathData } from 'webpack';
import { PUBLIC_PATH } from '../engine/execute-stylesheet';
import { compilationOf, compilerOf, emitFile } from '../engine/loader';
import { literal } from '../shared/serialize';
import { encodePath, relativePath, withoutQuery, type SourceMap } from '../shared/util';

type Loader = LoaderContext<unknown>;
export type NamePattern = string | ((data: PathData) => string);

export { PUBLIC_PATH };

const HASH = /\[(?:content|chunk|full)?hash(?::(\d+))?\]/g;

/** An expression for the text, with the runtime's public path wherever `PUBLIC_PATH` stands. */
export const withPublicPath = (text: string): string =>
  text.split(PUBLIC_PATH).map(literal).join(' + __webpack_public_path__ + ');

/** A request for a file, from the module being built. `#` and `?` in its name would otherwise start a suffix. */
export const requestFor = (loader: Loader, file: string, query = ''): string =>
  loader.utils.contextify(loader.context, file).replace(/[#?]/g, '\0$&') + query;

/** Emits a file through the asset rules and returns its URL, which starts with `PUBLIC_PATH`. */
export async function assetUrl(loader: Loader, file: string): Promise<string> {
  const url = await loader.importModule<string | { default: string }>(requestFor(loader, file, '?url'), {
    publicPath: PUBLIC_PATH,
    baseUri: PUBLIC_PATH,
  });
  return typeof url === 'string' ? url : url.default;
}

/** The relative URL of the output folder, from an emitted file. */
export const wayToRoot = (name: string): string =>
  '../'.repeat(posix.normalize(withoutQuery(name)).split('/').length - 1);

export interface LinkedPlace {
  /** Makes URLs that start with `PUBLIC_PATH` relative to the file. */
  relink(text: string): string;
  /**
   * Emits the file, and returns a module for its URL. That module is CommonJS, which is the only kind that `new URL()`
   * can read. With `rehash`, the bundler corrects the name if the content changes later.
   */
  emit(content: string | Buffer, options: { write: boolean; map?: object; rehash?: boolean }): string;
}

/** Where the file being loaded goes, if it is emitted by itself and names other emitted files. */
export function linkedPlace(loader: Loader, name: NamePattern): LinkedPlace {
  const compilation = compilationOf(loader);
  const { hashDigest, hashDigestLength, hashSalt } = compilation.outputOptions;
  const sourceFilename = relativePath(loader.rootContext, loader.resourcePath);
  const data = { filename: sourceFilename + loader.resourceQuery + loader.resourceFragment };
  const pattern = typeof name === 'function' ? name(data) : name;
  const shorten = (hash: string, length?: string): string => hash.slice(0, Number(length ?? hashDigestLength));
  const pathFor = (hash: string): string => {
    const hashed = pattern.replace(HASH, (_, length?: string) => shorten(hash, length));
    return compilation.getAssetPath(hashed.replaceAll('[id]', '[name]'), { filename: sourceFilename });
  };

  return {
    relink: (text) => text.replaceAll(PUBLIC_PATH, wayToRoot(pathFor('0'))),
    emit(content, { write, map, rehash = true }) {
      // As the bundler hashes a file's final content, so that a server build, which emits nothing, arrives at the same name.
      const hasher = loader.utils.createHash();
      if (hashSalt) hasher.update(hashSalt);
      const hash = String(hasher.update(content).digest(hashDigest as 'hex'));
      const path = pathFor(hash);
      const file = withoutQuery(path);
      const contenthash = [...pattern.matchAll(HASH)].map(([, length]) => shorten(hash, length));
      const info = { sourceFilename, ...(contenthash.length && { immutable: true, ...(rehash && { contenthash }) }) };
      if (write) emitFile(loader, file, content, map as SourceMap | undefined, info);
      return `module.exports = __webpack_public_path__ + ${literal(encodePath(file) + path.slice(file.length))};`;
    },
  };
}

export interface Channel<T> {
  set(compiler: Compiler, value: T): void;
  get(from: Loader | Compiler): T;
}

/** Carries a value from a plugin to a loader that cannot be given options. The cache's version must cover that value. */
export function channel<T>(name: string): Channel<T> {
  const key = Symbol.for(`webpack-prefab.${name}`);
  return {
    set: (compiler, value) => void Reflect.set(compiler, key, value),
    get: (from) => Reflect.get('hooks' in from ? from : compilerOf(from), key) as T,
  };
}

const knownFunctions = new WeakSet<object>();

/** Marks a function in a loader's options whose inputs are all part of the cache's version. */
export const known = <Run extends object>(run: Run): Run => (knownFunctions.add(run), run);

export const isKnownFunction = (run: object): boolean => knownFunctions.has(run);
