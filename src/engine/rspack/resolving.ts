import type { ResolveOptions } from '@rspack/core';
import type { Compiler } from 'webpack';
import { COMPILED_SCRIPT, compiledTwin } from '../../shared/file-types';
import { escapeRequest, NODE_MODULES } from '../../shared/util';
import type { PathSettings } from '../types';
import { addRules, own } from './compiler';

const NO_DECLARATION = /^(?!.*\.d\.[cm]?ts$)/;

export function followPaths(compiler: Compiler, { main, others, packages, toDeclarations }: PathSettings): void {
  const resolve: ResolveOptions & { tsconfig?: unknown } = own(compiler).options.resolve;
  if (resolve.tsConfig !== undefined || resolve.tsconfig === false) return;
  resolve.tsConfig = { configFile: main };
  // A path to a declaration only gives a package its types. So the resolver goes on to the next path, or to the package.
  if (toDeclarations) resolve.restrictions = [...(resolve.restrictions ?? []), NO_DECLARATION];
  const following = (configFile: string): ResolveOptions => ({ tsConfig: { configFile } });
  addRules(compiler, {
    oneOf: [
      { test: packages, resolve: following(require.resolve('./no-paths.json')) },
      ...others.map(([covers, configFile]) => ({ include: covers, resolve: following(configFile) })),
    ],
  });
  if (!others.length) return;
  // A loader's resolver, by which Sass finds partials, knows nothing of a rule's settings.
  compiler.hooks.compilation.tap('PrefabPaths', (compilation) => {
    compiler.webpack.NormalModule.getCompilationHooks(compilation).loader.tap('PrefabPaths', (loader) => {
      const { getResolve, resourcePath } = loader;
      const [, configFile] = others.find(([covers]) => covers(resourcePath)) ?? [];
      if (configFile) loader.getResolve = (options) => getResolve({ ...(following(configFile) as object), ...options });
    });
  });
}

export function leaveOutOfContexts(compiler: Compiler, files: RegExp): void {
  // A context offers each file with its extension and without.
  const unwanted = `${files.source}|\\.d$`;
  own(compiler).hooks.contextModuleFactory.tap('PrefabContexts', (factory) => {
    factory.hooks.afterResolve.tap('PrefabContexts', (data) => {
      if (data && data.regExp && !data.regExp.source.includes(unwanted))
        data.regExp = new RegExp(`^(?!.*(?:${unwanted})).*?(?:${data.regExp.source})`, data.regExp.flags);
      return data;
    });
  });
}

export function preferShippedScripts(compiler: Compiler): void {
  const sources = new RegExp(`${NODE_MODULES.source}.*${COMPILED_SCRIPT.source}`, 'i');
  new (own(compiler).rspack.NormalModuleReplacementPlugin)(sources, ({ createData }) => {
    const shipped = createData && compiledTwin(createData.resource);
    if (!shipped) return;
    const [from, to] = [createData.resource, escapeRequest(shipped)];
    for (const key of ['request', 'userRequest', 'resource'] as const)
      createData[key] = createData[key].replace(from, () => to);
  }).apply(own(compiler));
}
