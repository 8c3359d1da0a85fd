// A config is read without running its plugins, which need not be installed, and may write files when they are made.

import { isPlainObject } from '../../shared/schema';

/** Packages whose exports a config only hands to webpack. */
export const ONLY_HANDED_ON =
  /plugin|loader|analyzer|^webpack(?:bar|-notifier|-bundle-tracker|-assets-manifest|-node-externals|-remove-empty-scripts|-subresource-integrity)?(?:\/|$)|^dotenv-webpack$|^(?:autoprefixer|cssnano|tailwindcss|postcss-[\w-]+|(?:node-|dart-)?sass|sass-embedded|less|fibers|react-refresh[\w-]*)(?:\/|$)/;

/** What `new Plugin(...)` or a call gave. */
export class Made {
  constructor(
    readonly module: string,
    /** The export's name, or '' for the default one. */
    readonly member: string,
    readonly args: unknown[],
  ) {}

  /** speed-measure-webpack-plugin wraps a whole config. */
  wrap = (config: unknown): unknown => config;
}

const modules = new WeakMap<object, string>();

/** The package that a stand-in is from, such as that of `MiniCssExtractPlugin.loader`. */
export const packageOfStandIn = (value: unknown): string | undefined => modules.get(value as object);

export function standIn(module: string, member = ''): unknown {
  const get = (_: unknown, key: string | symbol): unknown => {
    if (key === Symbol.toPrimitive) return () => module;
    if (key === 'prototype') return Made.prototype;
    if (typeof key === 'symbol' || key === 'then' || key === '__esModule') return undefined;
    return standIn(module, key === 'default' ? member : key);
  };
  const proxy = new Proxy(function () {}, {
    get,
    construct: (_, args: unknown[]) => new Made(module, member, args),
    apply: (_, _self, args: unknown[]) => new Made(module, member, args),
  });
  modules.set(proxy, module);
  return proxy;
}

/** As webpack-merge does, but without the copying that would lose where each part came from. */
export function mergeKeepingOrigins(...configs: unknown[]): unknown {
  return configs.flat().reduce((base, next) => {
    if (!next) return base;
    const result: Record<string, unknown> = { ...(base as object), ...(next as object) };
    for (const [key, value] of Object.entries(next)) {
      const earlier = (base as Record<string, unknown>)[key];
      if (Array.isArray(earlier) && Array.isArray(value))
        result[key] = [...(earlier as unknown[]), ...(value as unknown[])];
      else if (isPlainObject(earlier) && isPlainObject(value)) result[key] = mergeKeepingOrigins(earlier, value);
    }
    return result;
  }, {});
}

const customised = (): unknown => mergeKeepingOrigins;

export const webpackMerge = Object.assign((...configs: unknown[]) => mergeKeepingOrigins(...configs), {
  merge: mergeKeepingOrigins,
  smart: mergeKeepingOrigins,
  mergeWithRules: customised,
  mergeWithCustomize: customised,
  strategy: customised,
  customizeArray: customised,
  customizeObject: customised,
  unique: customised,
  CustomizeRule: {},
});
