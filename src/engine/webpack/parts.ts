// webpack 5.114 brings its whole runtime along for an `import()` of an external, and for an `export *` from one.

import type { Compiler, javascript } from 'webpack';
import { isScript } from '../../shared/file-types';
import { STAGES } from '../stages';
import type { Parts } from '../types';

const NAME = 'PrefabParts';
type Parser = javascript.JavascriptParser;

function keepImportCalls(compiler: Compiler, parser: Parser, { externalFor }: Parts): void {
  parser.hooks.importCall.tap({ name: NAME, stage: -1 }, ({ source }) => {
    const { module } = parser.state;
    const request = parser.evaluateExpression(source);
    const external = request.isString() && externalFor(module.resource, request.string!);
    if (!external) return undefined;
    // The answer depends on other modules.
    module.buildInfo!.cacheable = false;
    module.addPresentationalDependency(
      new compiler.webpack.dependencies.ConstDependency(JSON.stringify(external), source.range!),
    );
    return true;
  });
}

/** webpack still imports the external, for its effects and their order. The statement itself is added to the file later. */
function takeStars(parser: Parser, { externalFor, hasOwnFile }: Parts): void {
  parser.hooks.exportImportSpecifier.tap({ name: NAME, stage: -1 }, (_statement, request, _id, name) => {
    const { resource, buildInfo } = parser.state.module;
    if (name) return undefined;
    buildInfo!.cacheable = false;
    const external = hasOwnFile(resource) && externalFor(resource, String(request));
    if (!external) return undefined;
    ((buildInfo!.prefabStars ??= []) as string[]).push(external);
    return true;
  });
}

export function buildInParts(compiler: Compiler, parts: Parts): void {
  compiler.hooks.thisCompilation.tap(NAME, (compilation, { normalModuleFactory }) => {
    for (const type of ['javascript/auto', 'javascript/esm'] as const)
      normalModuleFactory.hooks.parser.for(type).tap(NAME, (parser: Parser) => {
        keepImportCalls(compiler, parser, parts);
        takeStars(parser, parts);
      });
    compilation.hooks.processAssets.tap({ name: NAME, stage: STAGES.processAssets.lazyStyles }, () => {
      for (const [name, { dependencies }] of compilation.entries) {
        const stars = (compilation.moduleGraph.getResolvedModule(dependencies.at(-1)!)?.buildInfo?.prefabStars ??
          []) as string[];
        const file = [...compilation.entrypoints.get(name)!.getEntrypointChunk().files].find(isScript);
        const lines = stars.map((request) => `\nexport * from ${JSON.stringify(request)};`).join('');
        if (file && lines)
          compilation.updateAsset(file, (source) => new compiler.webpack.sources.ConcatSource(source, lines));
      }
    });
  });
}
