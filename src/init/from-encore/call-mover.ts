import { resolve } from 'node:path';
import { isPlainObject } from '../../shared/schema';
import { relativePath, toArray } from '../../shared/util';
import type { Carrier } from '../from-webpack/carrier';
import type { Draft } from '../from-webpack/draft';
import { LOADERS } from '../from-webpack/loaders';
import { nameOf } from '../from-webpack/plugins';
import { Code, codeIn, print, type Tree } from '../write/print';
import type { RecordedCall } from './recorder';
import { mergeKeepingOrigins } from '../read/stand-ins';

/** What each method of a builder becomes. It is given the arguments, and reads as many as it has parameters. */
export type Methods = Record<string, (...args: never[]) => unknown>;

/** The options that a callback makes of these. */
export function filled(callback: unknown, options: Tree = {}): Tree {
  const returned: unknown = typeof callback === 'function' ? callback(options) : undefined;
  return isPlainObject(returned) ? returned : options;
}

/** Carries a builder's calls into a draft. Whatever it does not read is named. */
export abstract class CallMover {
  protected call!: RecordedCall;
  protected abstract readonly methods: Methods;

  constructor(
    protected readonly carrier: Carrier,
    protected readonly draft: Draft,
  ) {}

  move(call: RecordedCall): void {
    const { method, args } = (this.call = call);
    const values = Object.values(args) as never[];
    if (!Object.hasOwn(this.methods, method))
      return this.leave(`${method}(), which has no counterpart`, this.adviceFor(method));
    this.methods[method]!(...values);
    if (values.slice(this.methods[method]!.length).some((value) => value !== undefined))
      this.leave(`Argument ${this.methods[method]!.length + 1} of ${method}()`);
  }

  protected adviceFor(_method: string): string | undefined {
    return undefined;
  }

  protected leave(what: string, advice = 'Say it in options or in plain webpack.'): void {
    this.carrier.account.left.add(`${what}. ${advice}`);
  }

  /** Names the keys of an object of options, other than those that were read. */
  protected rest(options: unknown, ...read: string[]): void {
    const keys = Object.keys(options ?? {}).filter((key) => !read.includes(key));
    if (keys.length) this.leave(`${keys.join(', ')} in the options of ${this.call.method}()`);
  }

  /** For a method whose job the preset does. */
  protected builtIn(): void {
    this.carrier.account.replaced.add(`${this.call.method}()`);
  }

  protected way = (path: unknown): string =>
    relativePath(this.carrier.site.root, resolve(this.carrier.site.root, String(path)));

  /** An argument, as the code that computes it or else as its value. */
  protected argument = (index: number): unknown =>
    this.carrier.member(this.call.args, String(index), `${this.call.method}()`);

  /** Adds plain webpack. */
  protected merge(config: Tree): void {
    this.draft.webpack = mergeKeepingOrigins(this.draft.webpack, config) as Tree;
  }

  /** Adds the plain webpack that a config's own code has made. */
  protected mergeOwn(config: Tree): void {
    const { carrier } = this;
    const { plugins, module = {} } = config;
    const members = (owner: Tree, ...without: string[]): Tree =>
      Object.fromEntries(
        Object.keys(owner)
          .filter((key) => !without.includes(key))
          .map((key) => [key, carrier.member(owner, key)]),
      );
    const each = (list: unknown, label: (item: unknown) => string): unknown[] =>
      toArray(list)
        .filter(Boolean)
        .flatMap((item) => carrier.verbatim(item, label(item)) ?? []);
    this.merge({
      ...members(config, 'plugins', 'module', 'devServer', 'stats'),
      module: { ...members(module as Tree, 'rules'), rules: each((module as Tree).rules, () => 'a rule') },
      plugins: each(plugins, nameOf),
    });
  }

  /** Adds one of the bundler's own plugins. */
  protected plugin(name: string, options: unknown): void {
    const own =
      this.carrier.site.bundler === 'rspack'
        ? (['rspack', '{ rspack }', '@rspack/core'] as const)
        : (['webpack', 'webpack', 'webpack'] as const);
    const imports = codeIn(options).flatMap((code) => code.imports);
    this.merge({ plugins: [new Code(`new ${own[0]}.${name}(${print(options, 90)})`, [[own[1], own[2]], ...imports])] });
    this.carrier.account.carried.add(name);
  }

  /** Takes over the options of a loader that the preset replaces. */
  protected loader(name: string, options: Tree): void {
    const translated = LOADERS[name]!(options, this.carrier);
    this.draft.used.add(name);
    if (!translated) return this.leave(`The options of ${this.call.method}()`, `Merge a rule of your own for ${name}.`);
    this.draft.set(translated);
    this.builtIn();
  }

  /** Adds the rule for Stylus, which the preset has no fragment for. */
  protected stylus(options: Tree): void {
    const loader = print(
      {
        loader: 'stylus-loader',
        options: Object.keys(options).length ? this.carrier.member({ options }, 'options') : undefined,
      },
      Infinity,
    );
    const rule = String.raw`{ test: /\.styl(us)?$/, use: styleLoaders({ loaders: [${loader}] }) }`;
    this.draft.set({
      fragments: { stylus: new Code(`({ styleLoaders }) => ({\n  module: { rules: [${rule}] },\n})`) },
    });
    this.draft.used.add('stylus-loader');
  }
}
