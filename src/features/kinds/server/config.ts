// The two kinds that run in Node: `ssr`, which goes with a client's build, and `node`, which stands alone.

import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Compiler, Configuration } from 'webpack';
import { replaceIn } from '../../../engine/replace';
import { engineOf, onAssets } from '../../../kit/compilation';
import type { Project } from '../../../kit/project';
import { ownedBy } from '../../../kit/rules';
import { isScript } from '../../../shared/file-types';
import { FileHeadsPlugin } from '../file-heads';
import { CJS_OUTPUT, ESM_OUTPUT } from '../outputs';
import { ServerExternalsPlugin } from './externals';
import { ServerPublicPathPlugin } from './public-path';

/** Node runs the server from disk, and Rspack's dev server keeps every build in memory. */
function keepOnDisk(compiler: Compiler): void {
  compiler.hooks.assetEmitted.tap('PrefabServer', (_, { targetPath, content }) => {
    if (engineOf(compiler).writesToDisk(compiler)) return;
    mkdirSync(dirname(targetPath), { recursive: true });
    writeFileSync(targetPath, content);
  });
}

function rendering(esm: boolean): Configuration {
  const assets = { emit: false };
  return {
    module: {
      generator: { asset: assets, 'asset/resource': assets },
      // `new URL()` then gives the client's URL, not a path on the server's disk.
      parser: { javascript: { url: 'relative' } },
    },
    plugins: esm ? [new ServerPublicPathPlugin()] : [],
  };
}

const THROWER =
  /function (webpackEmpty(?:Async)?Context|__rspack_empty_(?:async_)?context)\(req\) \{|\b(webpackEmptyContext|__rspack_empty_context)\.resolve = \2;/g;

/** For `require(name)` and `import(name)`, both bundlers write a function that always throws. It asks Node instead. */
function leaveToNode(compiler: Compiler, esm: boolean): void {
  const required = esm ? 'process.getBuiltinModule("module").createRequire(import.meta.url)' : 'require';
  onAssets(compiler, 'requiredPackages', (compilation) => {
    for (const { name, source } of compilation.getAssets().filter((asset) => isScript(asset.name))) {
      const edited = replaceIn(compiler, source, THROWER, ([all, declared, resolver]) =>
        resolver
          ? `${resolver}.resolve = (req) => ${required}.resolve(req);`
          : `${all} return ${/async/i.test(declared!) ? 'import' : required}(req);`,
      );
      if (edited !== source) compilation.updateAsset(name, edited);
    }
  });
}

function program(esm: boolean, { publicPath }: Project): Configuration {
  const addons = {
    test: /\.node$/,
    dependency: { not: 'url' },
    type: 'javascript/auto',
    loader: require.resolve('./native.loader'),
  };
  return {
    // Outside a module, 'auto' needs a script tag.
    output: !esm && publicPath === 'auto' ? { publicPath: '' } : {},
    module: {
      rules: [ownedBy({ fragment: 'node', rank: 'built-in' }, addons)],
      parser: { javascript: { exprContextCritical: false, unknownContextCritical: false } },
    },
    node: esm ? { __dirname: 'node-module', __filename: 'node-module' } : { __dirname: false, __filename: false },
    // As in Node. What a package has under "module" often cannot be required.
    resolve: { mainFields: ['main', 'module'] },
    plugins: [{ apply: (compiler: Compiler) => leaveToNode(compiler, esm) }],
  };
}

export function serverConfig(project: Project, bundlePackages: boolean | string[] | undefined): Configuration[] {
  const filename = project.filename('js');
  const esm = filename.endsWith('.mjs') || (project.packageJson.type === 'module' && !filename.endsWith('.cjs'));
  const chunkFilename = project.filename('chunk').replace(/\.[cm]?js$/, /\.[cm]?js$/.exec(filename)?.[0] ?? '.js');
  const common: Configuration = {
    target: project.kind === 'node' ? project.targets[0]!.replace(' ', '') : 'node20',
    output: { ...(esm ? { ...ESM_OUTPUT, library: { type: 'module' } } : CJS_OUTPUT), chunkFilename },
    optimization: { nodeEnv: false },
    plugins: [new ServerExternalsPlugin(esm, bundlePackages), new FileHeadsPlugin(false)],
  };
  // The dev server then adds no client to it.
  const served = project.serve ? [{ devServer: false, plugins: [{ apply: keepOnDisk }] } as Configuration] : [];
  return [common, project.kind === 'node' ? program(esm, project) : rendering(esm), ...served];
}
