import type { javascript } from 'webpack';
import type { Engine } from '../types';

/** webpack 5.114 wraps each `import()` of an external in a module of its own, which brings the whole runtime along. */
export const keepImportCalls: Engine['buildInParts'] = (compiler, externalFor) => {
  const { ConstDependency } = compiler.webpack.dependencies;
  const keep = (parser: javascript.JavascriptParser): void =>
    parser.hooks.importCall.tap({ name: 'PrefabImportCalls', before: 'ImportParserPlugin' }, ({ source }) => {
      const { module } = parser.state;
      const request = parser.evaluateExpression(source);
      const external = request.isString() && externalFor(module.resource, request.string!);
      if (!external) return undefined;
      // The answer depends on other modules.
      module.buildInfo!.cacheable = false;
      module.addPresentationalDependency(new ConstDependency(JSON.stringify(external), source.range!));
      return true;
    });
  compiler.hooks.thisCompilation.tap('PrefabImportCalls', (_, { normalModuleFactory }) => {
    for (const type of ['javascript/auto', 'javascript/esm'] as const)
      normalModuleFactory.hooks.parser.for(type).tap('PrefabImportCalls', keep);
  });
};
