import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import { globSync } from 'tinyglobby';
import type { Compilation, WebpackPluginInstance } from 'webpack';
import type { Context } from 'webpack-prefab';

type Listed = [name: string, read: () => Buffer];

/** The content of each file that a template may ask `mix()` for. `globs` name files that the build does not write. */
function listedFiles(compilation: Compilation, globs: string[]): Listed[] {
  const { context, outputPath } = compilation.compiler;
  const ofChunks = new Set([...compilation.chunks].flatMap(({ name, files }) => (name ? [...files] : [])));
  const patterns = globs.map((glob) => relative(context, resolve(context, glob)).replaceAll(sep, '/'));
  const found = globs.length ? globSync(patterns, { cwd: context, expandDirectories: false }) : [];
  const others = found.map((path) => resolve(context, path));
  compilation.fileDependencies.addAll(others);
  const built = compilation
    .getAssets()
    .filter(({ info }) => !info.development && !info.hotModuleReplacement)
    .filter(({ name, info }) => ofChunks.has(name) || info.copied || info.joined);
  return [
    ...others.map((file): Listed => [relative(outputPath, file).replaceAll('\\', '/'), () => readFileSync(file)]),
    ...built.map(({ name, source }): Listed => [name.replace(/\?.*/, ''), () => source.buffer()]),
  ];
}

export function mixManifest(context: Context, name: string, globs: string[]): WebpackPluginInstance {
  const { bundler, onAssets, enabled, serve } = context;
  const versions = enabled('hashing') && !serve;
  return onAssets(bundler.Compilation.PROCESS_ASSETS_STAGE_ANALYSE, (compilation) => {
    const urls = listedFiles(compilation, globs)
      .filter(([path]) => !path.startsWith('../'))
      .map(([path, read]) => [`/${path}`, `/${path}${versions ? `?id=${hash('sha256', read()).slice(0, 32)}` : ''}`]);
    const json = `${JSON.stringify(Object.fromEntries(urls.sort()), null, 4)}\n`;
    compilation.emitAsset(name, new bundler.sources.RawSource(json), { minimized: true });
  });
}
