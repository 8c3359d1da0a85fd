// What an Encore config has asked for so far.

import type { Configuration } from 'webpack';
import type { Context, Layer, Options } from 'webpack-prefab';
import type { Copy } from './copies';

export type Given = Record<string, unknown>;

/** The options that a callback makes of these. It may change them, or return others. */
export function filled<Shape extends object = Given>(callback: unknown, options: object = {}): Shape {
  const returned: unknown = typeof callback === 'function' ? callback.call(options, options) : undefined;
  return (returned && typeof returned === 'object' ? returned : options) as Shape;
}

export class Recipe {
  readonly layers: Layer[] = [];
  /** Plain webpack, to go on top. */
  readonly merged: Configuration[] = [];
  readonly plugins: { plugin: unknown; priority: number }[] = [];
  readonly entry: Record<string, string | string[]> = {};
  readonly copies: Copy[] = [];
  readonly cacheGroups: Given = {};
  readonly names: Partial<Record<'js' | 'css' | 'assets' | 'images' | 'fonts', string>> = {};
  /** The calls and options that have no effect here. */
  readonly unmoved: string[] = [];
  publicPath = '/build/';
  keyPrefix?: string;
  controllers?: string;
  versioned = false;
  postcss = false;
  sharesRuntime = false;
  splitsEntries = false;
  splitChunks?: unknown;
  /** The method that is running. */
  method = '';

  constructor(readonly context: Pick<Context, 'mode' | 'serve' | 'root'>) {}

  /** `createConfig` checks these, as it does any layer. */
  set(options: { [Key in keyof Options]: unknown }): void {
    this.layers.push(options as Options);
  }

  /** Notes the keys of an object of options, other than those that are `known`. */
  rest(options: unknown, ...known: string[]): void {
    const keys = Object.keys(options ?? {}).filter((key) => !known.includes(key));
    if (keys.length) this.unmoved.push(`${keys.join(', ')} in the options of ${this.method}()`);
  }
}
