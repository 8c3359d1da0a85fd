import type { Compiler, LoaderContext } from 'webpack';
import { SCRIPT_FILE, STYLESHEET } from '../../shared/file-types';
import { decodeText, isPlainUtf8 } from '../../shared/text';
import { NODE_MODULES } from '../../shared/util';
import { inFile, readResource } from '../loader';

type Loader = LoaderContext<unknown>;

const SOURCES = [SCRIPT_FILE, STYLESHEET, /\.(?:vue|json)$/i];

/** Whether webpack is about to read this source file as UTF-8, and not hand on its bytes. */
function readAsText({ resourcePath, loaders, _module }: Loader): boolean {
  if (!SOURCES.some((pattern) => pattern.test(resourcePath))) return false;
  return loaders.length ? !loaders.at(-1)!.raw : /^(?:javascript|json)/.test(_module?.type ?? '');
}

function toUtf8(loader: Loader, bytes: Buffer): Buffer {
  if (isPlainUtf8(bytes)) return bytes;
  try {
    return Buffer.from(decodeText(bytes));
  } catch (error) {
    // The user cannot mend a package, where a stray byte is usually in a comment.
    if (NODE_MODULES.test(loader.resourcePath)) return bytes;
    throw inFile(loader, error);
  }
}

/** Converts scripts, stylesheets and JSON that were not saved as UTF-8, whose accents webpack would lose in silence. */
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
