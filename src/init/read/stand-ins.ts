// A config is read without making its plugins, which need not be installed. The real one is made only if a method of it is called.

import { isPlainObject } from '../../shared/schema';
import { once } from '../../shared/util';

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

function withMethods(made: Made, load: () => unknown): Made {
  const real = once(() => {
    const exported = load() as Record<string, unknown>;
    return Reflect.construct(
      (made.member ? exported[made.member] : (exported.default ?? exported)) as CallableFunction,
      made.args,
    ) as object;
  });
  const get = (_: unknown, key: string | symbol): unknown => {
    if (key in made || typeof key === 'symbol' || key === 'then') return Reflect.get(made, key);
    try {
      const member: unknown = Reflect.get(real(), key);
      return typeof member === 'function' ? member.bind(real()) : member;
    } catch {
      return undefined;
    }
  };
  return new Proxy<Made>(made, { get });
}

export function standIn(module: string, member = '', load?: () => unknown): unknown {
  const get = (_: unknown, key: string | symbol): unknown => {
    if (key === Symbol.toPrimitive) return () => module;
    if (key === 'prototype') return Made.prototype;
    if (typeof key === 'symbol' || key === 'then' || key === '__esModule') return undefined;
    return standIn(module, key === 'default' ? member : key, load);
  };
  const proxy = new Proxy(function () {}, {
    get,
    construct: (_, args: unknown[]) =>
      load ? withMethods(new Made(module, member, args), load) : new Made(module, member, args),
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
