import { isAbsolute } from 'node:path';
import type { Compiler, ResolveOptions, Resolver } from 'webpack';
import { compiledTwin } from '../../shared/file-types';
import type { PathSettings } from '../types';

const DECLARATION = /\.d(?:\.[cm]?ts)?$/;

/** A path to a declaration only gives a package its types. So the resolver goes on to the next path, or to the package. */
const pastDeclarations = {
  apply(resolver: Resolver): void {
    resolver
      .ensureHook('internal-resolve')
      .tapAsync({ name: 'PrefabDeclarations', stage: -1 }, ({ request = '', query }, _context, done) =>
        DECLARATION.test(request) && isAbsolute(request) && !query ? done(null, null) : done(),
      );
  },
};

export function followPaths(compiler: Compiler, { main, others, packages }: PathSettings): void {
  const { resolve } = compiler.options;
  if (resolve.tsconfig !== undefined) return;
  resolve.tsconfig = { configFile: main };
  resolve.plugins = [...(resolve.plugins ?? []), pastDeclarations];
  const none = { tsconfig: false };
  const choices = others.map(([covers, configFile]) => ({ covers, options: { tsconfig: { configFile } } }));
  // Not by a rule, since no rule applies to the module in which a stylesheet is compiled.
  compiler.hooks.normalModuleFactory.tap('PrefabPaths', (factory) => {
    factory.hooks.afterResolve.tap('PrefabPaths', ({ createData }) => {
      const file = createData.resourceResolveData?.path;
      if (typeof file !== 'string' || !isAbsolute(file)) return;
      const options = packages.test(file) ? none : choices.find(({ covers }) => covers(file))?.options;
      if (options)
        createData.resolveOptions = compiler.webpack.util.cleverMerge(
          createData.resolveOptions ?? none,
          options,
        ) as ResolveOptions;
    });
  });
}

const shippedScripts = {
  apply(resolver: Resolver): void {
    resolver.getHook('resolved').tapAsync({ name: 'PrefabShippedScripts', stage: -1 }, (request, context, done) => {
      const shipped = request.path && !request.query ? compiledTwin(request.path) : undefined;
      if (!shipped) return done();
      context.fileDependencies?.add(shipped);
      done(null, { ...request, path: shipped });
    });
  },
};

export function preferShippedScripts({ options }: Compiler): void {
  options.resolve.plugins = [...(options.resolve.plugins ?? []), shippedScripts];
}
