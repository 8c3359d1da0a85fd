import type { Configuration } from 'webpack';
import { LateDefaults } from '../../kit/fragment';
import type { LibraryOptions, Project } from '../../kit/project';
import { oldestTargets } from '../../shared/targets';
import { LibraryExternalsPlugin, ServerExternalsPlugin } from './externals';
import { ServerPublicPathPlugin } from './server-public-path';
import { ShebangPlugin } from './shebang';

/** A string, because webpack-merge would join an array with the user's own `target`. */
function browserTarget({ targets }: Project): string {
  const browsers = targets.filter((target) => !target.startsWith('node '));
  return `browserslist:${oldestTargets(browsers.length ? browsers : targets).join(', ')}`;
}

const ESM_OUTPUT = { module: true, chunkFormat: 'module', chunkLoading: 'import' } as const;
const CJS_OUTPUT = { chunkFormat: 'commonjs', chunkLoading: 'require', library: { type: 'commonjs-static' } } as const;

function library(project: Project, { name, globals = {} }: LibraryOptions): Configuration {
  const format = project.format!;
  const packageName = (project.packageJson.name ?? 'library').replace(/^@.*\//, '');
  const global = name ?? packageName.replace(/\W+(.?)/g, (_, letter: string) => letter.toUpperCase());
  const output: Configuration['output'] = {
    esm: { ...ESM_OUTPUT, library: { type: 'modern-module' } },
    cjs: CJS_OUTPUT,
    umd: {
      library: { type: 'umd', name: global.split('.') },
      globalObject: 'typeof self !== "undefined" ? self : this',
      asyncChunks: false,
    },
  }[format];
  return {
    target: browserTarget(project),
    // Outside a module, 'auto' needs a script tag, and throws in Node.
    // All formats write the same stylesheet, so its source map and its class names must not depend on `library.name`.
    output: {
      ...output,
      devtoolNamespace: packageName,
      uniqueName: packageName,
      // Otherwise webpack writes `node:test` as `test`.
      environment: { nodePrefixForCoreModules: true },
      ...(format !== 'esm' && project.publicPath === 'auto' && { publicPath: '' }),
    },
    optimization: format === 'umd' ? {} : { nodeEnv: false },
    plugins: [
      new LibraryExternalsPlugin(project.packageJson, format, globals),
      new ShebangPlugin(),
      new LateDefaults((options) => {
        if (options.node && !Object.keys(options.node).length) options.node = false;
      }),
    ],
  };
}

function server(project: Project): Configuration {
  const filename = project.filename('js');
  const esm = filename.endsWith('.mjs') || (project.packageJson.type === 'module' && !filename.endsWith('.cjs'));
  const chunkFilename = project.filename('chunk').replace(/\.js$/, /\.[cm]js$/.exec(filename)?.[0] ?? '.js');
  const assets = { emit: false };
  return {
    target: 'node20',
    output: { ...(esm ? { ...ESM_OUTPUT, library: { type: 'module' } } : CJS_OUTPUT), chunkFilename },
    module: {
      generator: { asset: assets, 'asset/resource': assets },
      // `new URL()` then gives the client's URL, not a path on the server's disk.
      parser: { javascript: { url: 'relative' } },
    },
    optimization: { nodeEnv: false },
    plugins: [new ServerExternalsPlugin(esm), new ShebangPlugin(), ...(esm ? [new ServerPublicPathPlugin()] : [])],
  };
}

/** The output format and platform of each kind of project. */
export function kindConfig(project: Project, options: LibraryOptions): Configuration {
  if (project.kind === 'library') return library(project, options);
  return project.kind === 'ssr' ? server(project) : { target: browserTarget(project) };
}
