// What Jest's own Babel plugins do to a file: counting before our loaders, and hoisting after them.

import { createRequire } from 'node:module';
import { dirname, extname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { PluginObj, TransformOptions as BabelOptions } from '@babel/core';
import type { Code } from '../tests/finish';

export interface TransformOptions {
  config: { rootDir: string; cwd: string };
  configString: string;
  instrument: boolean;
  supportsStaticESM?: boolean;
  supportsDynamicImport?: boolean;
}

export interface Transformed {
  code: string;
  map?: object;
}

interface BabelJest {
  createTransformer(options: BabelOptions): {
    process(code: string, file: string, options: TransformOptions): Transformed;
  };
}

/** Loads from the babel-jest that came with the project's Jest, wherever the package manager has put it. */
const besideJest = (rootDir: string): NodeJS.Require =>
  ['jest', 'jest-cli', 'jest-config', 'babel-jest'].reduce(
    (from, name) => createRequire(from.resolve(name)),
    createRequire(join(rootDir, 'package.json')),
  );

const NO_CONFIG = { babelrc: false, configFile: false } as const;

/** The source with Istanbul's counters, in its own language. So the counts are those that babel-jest would give. */
export function withCounters(source: string, filename: string, { config }: TransformOptions): Code {
  const load = besideJest(config.rootDir);
  const typed = /\.[cm]?tsx?$/.test(filename);
  const { code, map } = (load('@babel/core') as typeof import('@babel/core')).transformSync(source, {
    ...{ ...NO_CONFIG, filename, cwd: config.cwd, sourceMaps: true, sourceType: 'unambiguous', retainLines: true },
    parserOpts: {
      allowReturnOutsideFunction: true,
      errorRecovery: true,
      plugins: [
        typed ? 'typescript' : 'flow',
        ...(/\.[cm]?ts$/.test(filename) ? [] : (['jsx'] as const)),
        'decorators-legacy',
        'decoratorAutoAccessors',
      ],
    },
    plugins: [
      [load.resolve('babel-plugin-istanbul'), { cwd: config.cwd, exclude: [], extension: [extname(filename)] }],
    ],
  })!;
  return { code: code!, map: JSON.stringify(map) };
}

/** A mock's factory may read only names that start with `mock`. That rule is not for names that a compiler made up, such as `_jsx`. */
const allowHelpers = (source: string): PluginObj => ({
  visitor: {
    Program({ scope }) {
      for (const name of Object.keys(scope.bindings))
        if (name.startsWith('_') && !new RegExp(`(?<![\\w$])${name.replaceAll('$', '\\$')}\\b`).test(source))
          scope.rename(name, `mock${name}`);
    },
  },
});

const fillImportMeta = (filename: string): PluginObj => ({
  visitor: {
    MetaProperty(path) {
      const meta = { url: pathToFileURL(filename).href, filename, dirname: dirname(filename) };
      if (path.node.meta.name === 'import') path.replaceWithSourceString(JSON.stringify(meta));
    },
  },
});

/** Hands compiled code to babel-jest. It becomes CommonJS, unless Jest runs it as an ES module. */
export function forJest({ code, map }: Code, source: string, file: string, options: TransformOptions): Transformed {
  const toCommonJs = [
    'export-namespace-from',
    ...(options.supportsDynamicImport ? [] : ['dynamic-import']),
    'modules-commonjs',
  ].map((name) => require.resolve(`@babel/plugin-transform-${name}`));
  const transformer = (besideJest(options.config.rootDir)('babel-jest') as BabelJest).createTransformer({
    ...NO_CONFIG,
    sourceType: options.supportsStaticESM || /\bimport\.meta\b/.test(code) ? 'module' : 'unambiguous',
    parserOpts: { allowReturnOutsideFunction: true },
    inputSourceMap: map ? (JSON.parse(map) as BabelOptions['inputSourceMap']) : undefined,
    plugins: [
      ...(source.includes('jest') ? [allowHelpers(source)] : []),
      ...(options.supportsStaticESM ? [] : [fillImportMeta(file), ...toCommonJs]),
    ],
  });
  return transformer.process(code, file, { ...options, instrument: false });
}
