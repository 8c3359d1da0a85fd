// An old config's entries, and the settings that stay plain webpack.

import { resolve } from 'node:path';
import { isPlainObject } from '../../shared/schema';
import { relativePath, toArray } from '../../shared/util';
import type { Carrier } from './carrier';
import { print, type Tree } from './print';

const HOT_CLIENT = /^(?:webpack-dev-server\/client|webpack\/hot\/)/;
const USUAL_ENTRY = /^'\.\/src(?:\/|\/index(?:\.[jt]sx?)?)?'$/;
const OWN_EXTENSIONS = [
  '',
  '*',
  '.*',
  '...',
  '.tsx',
  '.ts',
  '.js',
  '.jsx',
  '.mjs',
  '.mts',
  '.cjs',
  '.json',
  '.wasm',
  '.vue',
];

/** What is moved elsewhere, and what the preset decides by itself. */
const HANDLED: Record<string, string[]> = {
  '': ['mode', 'context', 'entry', 'devtool', 'devServer', 'plugins', 'module', 'output', 'resolve', 'optimization'],
  module: ['rules'],
  output: ['path', 'publicPath', 'filename', 'chunkFilename', 'assetModuleFilename'],
  resolve: ['extensions', 'plugins'],
  optimization: ['minimizer', 'minimize'],
};
const REPLACED: Record<string, string[]> = {
  '': ['stats', 'performance', 'cache', 'infrastructureLogging', 'bail'],
  module: [],
  output: ['pathinfo', 'hashFunction'],
  resolve: ['cacheWithContext'],
  optimization: [
    'moduleIds',
    'chunkIds',
    'usedExports',
    'concatenateModules',
    'removeAvailableModules',
    'removeEmptyChunks',
    'namedModules',
    'noEmitOnErrors',
    'emitOnErrors',
  ],
};

export const entryNames = ({ entry }: Tree): string[] => (isPlainObject(entry) ? Object.keys(entry) : ['main']);

export function moveEntry(carrier: Carrier, config: Tree, context: string): unknown {
  const fromRoot = (value: unknown): unknown => {
    if (typeof value === 'string') {
      const way = relativePath(carrier.site.root, resolve(context, value));
      const path = way.startsWith('../') ? way : `./${way}`;
      return /^\.\.?(?:\/|$)/.test(value) ? path : value;
    }
    if (Array.isArray(value)) {
      const kept = value.filter((each) => each && !HOT_CLIENT.test(String(each))).map(fromRoot);
      return kept.length === 1 ? kept[0] : kept;
    }
    return isPlainObject(value)
      ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, fromRoot(item)]))
      : value;
  };
  const given = carrier.member(
    config,
    'entry',
    'entry',
    (way) => `./${relativePath(context, resolve(carrier.site.root, way))}`,
  );
  const entry = fromRoot(given ?? './src');
  const single =
    isPlainObject(entry) && Object.keys(entry).join() === 'main' && !isPlainObject(entry.main) ? entry.main : entry;
  if (USUAL_ENTRY.test(print(single))) return undefined;
  carrier.account.carried.add('entries');
  return single;
}

/** All that no option covers. `also` names more keys that the preset takes over, as `output.clean`. */
export function plainWebpack(carrier: Carrier, config: Tree, also: string[]): Tree {
  const section = (name: string, owner: Tree = {}): Tree => {
    const entries = Object.keys(owner).flatMap((key) => {
      const label = name ? `${name}.${key}` : key;
      const webTarget = label === 'target' && /^(?:web|browserslist)$/.test(String(owner[key]));
      if (HANDLED[name]!.includes(key) || webTarget) return [];
      if (REPLACED[name]!.includes(key) || also.includes(label)) {
        carrier.account.replaced.add(label);
        return [];
      }
      const value = carrier.member(owner, key, label);
      if (value !== undefined && !/^(?:\[\]|\{\})$/.test(print(value))) carrier.account.carried.add(label);
      return [[key, value]];
    });
    return Object.fromEntries(entries) as Tree;
  };
  const extensions = toArray((config.resolve as Tree | undefined)?.extensions).filter(
    (each) => !OWN_EXTENSIONS.includes(each as string),
  );
  return {
    ...section('', config),
    output: section('output', config.output as Tree),
    resolve: { ...section('resolve', config.resolve as Tree), extensions },
    optimization: section('optimization', config.optimization as Tree),
    module: section('module', config.module as Tree),
  };
}
