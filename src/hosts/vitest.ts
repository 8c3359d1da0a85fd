import { dirname, isAbsolute, resolve } from 'node:path';
import { packageNameOf } from '../shared/packages';
import { digest, isFile, NODE_MODULES, toPosix } from '../shared/util';
import { isScriptFile } from './tests/sources';
import { sourcesFor, type SourcesThread } from './tests/thread';

/** The part of Vite's plugin interface that is used here. */
export interface VitestPlugin {
  name: string;
  enforce: 'pre';
  config(config: { root?: string; test?: { root?: string; env?: object } }): object;
  configResolved(config: { plugins: readonly { name: string }[] }): void;
  resolveId(request: string, importer?: string): string | undefined;
  load(this: { addWatchFile(file: string): void }, id: string): { code: string; map?: string } | undefined;
}

const COMPONENT = /\.(vue|svelte)(?:\?|$)/;

/** Has Vitest read sources as the project's webpack or Rspack config does. */
export function prefab(): VitestPlugin {
  let root: string;
  let sources: SourcesThread;
  let plugins = '';
  /** What is no script gets an id that none of Vite's own plugins takes. */
  const resources = new Map<string, string>();
  const isForAnotherPlugin = (id: string): boolean => plugins.includes(COMPONENT.exec(id)?.[1] ?? '\0');

  return {
    name: 'webpack-prefab',
    enforce: 'pre',
    config({ test, ...config }) {
      root = resolve(test?.root ?? config.root ?? '.');
      sources = sourcesFor(root, 'vitest');
      return { test: { env: { ...sources.summary().variables, ...test?.env } } };
    },
    configResolved(config) {
      plugins = config.plugins.map(({ name }) => name).join();
    },
    resolveId(request, importer) {
      if (resources.has(request)) return request;
      if (!importer || /^(?:\0|\/@|\w{2,}:)/.test(request)) return undefined;
      const folder = isAbsolute(importer) ? dirname(importer) : root;
      const found = sources.ask('resolve', request, folder, ['node', 'import', 'default']);
      if (!found) return undefined;
      const isPlainPackage = toPosix(found).includes(`/node_modules/${packageNameOf(request)}/`);
      if (isScriptFile(found) || isForAnotherPlugin(found))
        return isPlainPackage && !request.startsWith('@swc/') ? undefined : toPosix(found);
      const id = `\0prefab:${digest(found, 12)}.js`;
      resources.set(id, found);
      return id;
    },
    load(id) {
      const isOwn = isScriptFile(id) && isAbsolute(id) && !NODE_MODULES.test(id);
      const resource = resources.get(id) ?? (isOwn ? id : undefined);
      if (!resource) return undefined;
      const { code, map, dependencies } = sources.ask('compile', resource, true);
      for (const file of dependencies)
        if (file !== id && !NODE_MODULES.test(file) && isFile(file)) this.addWatchFile(file);
      return { code, map };
    },
  };
}
