import { extname, join, posix } from 'node:path';
import type { Compilation, Compiler } from 'webpack';
import { addError, initialFiles, onAssets, publicPathOf, shippedAssets } from '../../kit/compilation';
import { originOf, servedPath, whenListening } from '../../kit/dev-server';
import { importedBy } from '../../kit/lazy-imports';
import { isCss, isScript, isStyleOnly } from '../../shared/file-types';
import { encodePath, withoutQuery } from '../../shared/util';
import { writeWhole } from '../../shared/write-whole';

const FONT = /\.(?:woff2?|ttf|otf|eot)$/i;

const sorted = <T>(entries: Iterable<[string, T]>): Record<string, T> =>
  Object.fromEntries([...entries].sort(([a], [b]) => (a < b ? -1 : 1)));

/** Each emitted file under the name that a server knows it by: `app.js` for a chunk, the source's path for an asset. */
function flatManifest(compilation: Compilation, omitted: Set<string>, asEncore: boolean): Map<string, string> {
  const names = new Map<string, string>();
  const inChunks = new Set([...compilation.chunks].flatMap((chunk) => [...chunk.files]));
  const shipped = new Map(shippedAssets(compilation).map((asset) => [asset.name, asset]));
  for (const chunk of compilation.chunks) {
    for (const file of chunk.files) {
      if (shipped.has(file) && !omitted.has(file))
        names.set(`${chunk.name ?? chunk.id}${extname(withoutQuery(file))}`, file);
    }
  }
  for (const { name, info } of shipped.values()) {
    if (inChunks.has(name) || name.endsWith('.LICENSE.txt')) continue;
    const source = info.copied ? (info.unhashedName as string | undefined) : info.sourceFilename;
    names.set(source ?? name, name);
    if (!asEncore || !info.sourceFilename) continue;
    // Encore's key is the folder that the file went to, with the source's name. Its own folders are fonts/ and images/.
    const [folder, base] = [posix.dirname(withoutQuery(name)), posix.basename(withoutQuery(info.sourceFilename))];
    const usual = info.copied ? [] : [FONT.test(base) ? 'fonts' : 'images'];
    for (const key of [...usual, ...(folder === 'assets' ? [] : [folder])].map((each) => posix.join(each, base)))
      if (!names.has(key)) names.set(key, name);
  }
  return names;
}

/** The files that each `import()` loads, by its source. */
function lazyFiles(compilation: Compilation): Map<string, Set<string>> {
  const shipped = new Set(shippedAssets(compilation).map(({ name }) => name));
  const files = new Map<string, Set<string>>();
  for (const group of compilation.chunkGroups.filter((each) => !each.isInitial()))
    for (const source of importedBy(compilation, group))
      files.set(
        source,
        new Set([...(files.get(source) ?? []), ...group.getFiles().filter((file) => shipped.has(file))]),
      );
  return files;
}

/** Writes the two manifests in the shape that Encore's server-side readers expect. */
export class ManifestPlugin {
  constructor(
    private readonly filename: string,
    private readonly keyPrefix: string | undefined,
    private readonly listsImports: boolean,
    private readonly serve: boolean,
  ) {}

  apply(compiler: Compiler): void {
    let origin = '';
    let built = false;
    if (this.serve) {
      // The port is only known once the server listens.
      compiler.hooks.afterPlugins.tap('PrefabManifest', () =>
        whenListening(compiler, (server) => {
          origin = originOf(server);
          if (built) compiler.watching?.invalidate();
        }),
      );
    }
    onAssets(compiler, 'manifest', (compilation) => {
      built = true;
      const prefix =
        this.serve && !/^https?:/.test(publicPathOf(compilation))
          ? origin + servedPath(compiler)
          : publicPathOf(compilation);
      for (const [name, content] of this.manifests(compilation, prefix)) {
        if (compilation.getAsset(name)) {
          addError(
            compilation,
            `${name} is also copied or emitted by something else. Give the build's manifest another name or folder with "manifest.filename".`,
          );
          continue;
        }
        const json = `${JSON.stringify(content, null, 2)}\n`;
        compilation.emitAsset(name, new compiler.webpack.sources.RawSource(json), { minimized: true });
        if (origin) writeWhole(join(compiler.outputPath, name), json);
      }
    });
  }

  private manifests(compilation: Compilation, prefix: string): [string, object][] {
    const url = (file: string): string =>
      prefix + encodePath(withoutQuery(file)) + file.slice(withoutQuery(file).length);
    const integrity = new Map<string, string>();
    const omitted = new Set<string>();
    function tagsFor(files: string[]): { js: string[]; css: string[] } {
      for (const file of files) {
        const hash = compilation.getAsset(file)!.info.integrity as string | undefined;
        if (hash) integrity.set(url(file), hash);
      }
      return { js: files.filter(isScript).map(url), css: files.filter(isCss).map(url) };
    }
    const entrypoints = [...compilation.entrypoints].map(([name, entrypoint]) => {
      const requests = compilation.entries
        .get(name)
        ?.dependencies.map((dependency) => (dependency as { request?: string }).request ?? '');
      // Under the dev server, an entry's script is what brings its hot updates.
      const styleOnly = !this.serve && isStyleOnly(requests);
      if (styleOnly) for (const file of entrypoint.getEntrypointChunk().files) if (isScript(file)) omitted.add(file);
      const files = initialFiles(compilation, entrypoint);
      return [name, { ...tagsFor(files), ...(styleOnly && { js: [] }) }];
    });
    const imports = this.listsImports ? [...lazyFiles(compilation)] : undefined;
    const lazy = imports?.map(([source, files]): [string, object] => [source, tagsFor([...files])]);
    const flat = [...flatManifest(compilation, omitted, this.keyPrefix !== undefined)];
    return [
      [this.filename, sorted(flat.map(([name, file]): [string, string] => [(this.keyPrefix ?? '') + name, url(file)]))],
      [
        posix.join(posix.dirname(this.filename), 'entrypoints.json'),
        {
          entrypoints: Object.fromEntries(entrypoints),
          ...(lazy && { imports: sorted(lazy) }),
          ...(integrity.size && { integrity: sorted(integrity) }),
        },
      ],
    ];
  }
}
