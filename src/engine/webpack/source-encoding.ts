import type { Compiler, LoaderContext } from 'webpack';
import { readResource } from '../loader';
import { SOURCES, toUtf8 } from '../source-encoding';

type Loader = LoaderContext<unknown>;

/** Whether webpack is about to read this source file as UTF-8, and not hand on its bytes. */
function readAsText({ resourcePath, loaders, _module }: Loader): boolean {
  if (!SOURCES.some((pattern) => pattern.test(resourcePath))) return false;
  return loaders.length ? !loaders.at(-1)!.raw : /^(?:javascript|json)/.test(_module?.type ?? '');
}

/** Converts scripts, stylesheets and JSON that were not saved as UTF-8. */
export class SourceEncodingPlugin {
  apply(compiler: Compiler): void {
    // By now a user's plugin that supplies files has gone first, and webpack's own reading is still to come.
    compiler.hooks.environment.tap('PrefabEncoding', () =>
      compiler.hooks.compilation.tap('PrefabEncoding', (compilation) => {
        const hooks = compiler.webpack.NormalModule.getCompilationHooks(compilation);
        hooks.readResource.for(undefined).tapAsync('PrefabEncoding', (context, done) => {
          const loader = context as Loader;
          if (!readAsText(loader)) return done();
          readResource(loader)
            .then((bytes) => {
              loader.addDependency(loader.resourcePath);
              return toUtf8(loader, bytes);
            })
            .then((bytes) => done(null, bytes), done);
        });
      }),
    );
  }
}
