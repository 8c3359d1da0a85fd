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
  const picomatch = require('picomatch') as (globs: string[]) => (path: string) => boolean;
  const isNamed = picomatch(patterns);
  const built = compilation
    .getAssets()
    .filter(({ info }) => !info.development && !info.hotModuleReplacement)
    .map(({ name, info, source }) => ({ name, info, source, path: name.replace(/\?.*/, '') }))
    .filter(
      ({ name, path, info }) =>
        ofChunks.has(name) ||
        info.copied ||
        info.joined ||
        info.derivedFrom ||
        isNamed(relative(context, resolve(outputPath, path)).replaceAll(sep, '/')),
    );
  const taken = new Set([...built.map(({ path }) => path), 'hot', 'mix-manifest.json']);
  const others = found
    .map((path) => ({
      file: resolve(context, path),
      path: relative(outputPath, resolve(context, path)).replaceAll(sep, '/'),
    }))
    .filter(({ path }) => !taken.has(path) && !path.endsWith('.map'));
  compilation.fileDependencies.addAll(others.map(({ file }) => file));
  return [
    ...others.map(({ path, file }): Listed => [path, () => readFileSync(file)]),
    ...built.map(({ path, source }): Listed => [path, () => source.buffer()]),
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
