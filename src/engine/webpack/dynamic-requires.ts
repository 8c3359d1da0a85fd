import type { Compiler, javascript } from 'webpack';

/** `require(name)` is left to Node. webpack would make it a call that always throws, and warn. */
export function leaveDynamicRequires(compiler: Compiler): void {
  const nodes = compiler.options.output.module
    ? 'process.getBuiltinModule("module").createRequire(import.meta.url)'
    : 'require';
  compiler.hooks.compilation.tap('PrefabRequires', (_, { normalModuleFactory }) => {
    for (const type of ['javascript/auto', 'javascript/dynamic'] as const)
      normalModuleFactory.hooks.parser.for(type).tap('PrefabRequires', (parser: javascript.JavascriptParser) => {
        parser.hooks.call.for('require').tap({ name: 'PrefabRequires', stage: -1 }, ({ callee, arguments: given }) => {
          const request = given[0] && parser.evaluateExpression(given[0]);
          if (!request || request.isString() || request.isConditional() || request.isTemplateString() || request.prefix)
            return undefined;
          parser.state.module.addPresentationalDependency(
            new compiler.webpack.dependencies.ConstDependency(nodes, callee.range!),
          );
          parser.walkExpressions(given);
          return true;
        });
      });
  });
}
