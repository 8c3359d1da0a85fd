// What a Mix file has asked for so far.

import type { Configuration, Stats } from 'webpack';

export type Given = Record<string, unknown>;
export type Packages = true | RegExp | ((module: never) => boolean);

/** A Mix plugin, as `mix.extend()` takes it. */
export interface Component {
  register?(...args: unknown[]): void;
  boot?(): void;
  babelConfig?(): Given;
  webpackRules?(): unknown;
  webpackPlugins?(): unknown;
  webpackConfig?(config: Configuration): void;
}

export class Recipe {
  readonly outputs: { sources: string[]; to: string; isScript: boolean }[] = [];
  /** By the stylesheet's absolute path. */
  readonly styles = new Map<string, { language: string; options: Given; plugins: unknown[] }>();
  readonly copies: [from: string, to: string][] = [];
  readonly joins: { from: string[]; to: string; compiles: boolean }[] = [];
  readonly extractions: [packages: Packages, to: string | undefined][] = [];
  /** The arguments of the last call of each method that switches something on. */
  readonly switches = new Map<string, unknown[]>();
  readonly listed: string[] = [];
  readonly babel: Given[] = [];
  readonly merged: (Configuration | ((bundler: typeof import('webpack'), config: Configuration) => Configuration))[] =
    [];
  readonly overrides: ((config: Configuration) => unknown)[] = [];
  readonly before: (() => unknown)[] = [];
  readonly after: ((stats: Stats) => unknown)[] = [];
  readonly components = new Map<string, Component>();
  /** What `mix.options()` sets. Mix's plugins know it as the global `Config`. */
  readonly config: Given & { publicPath: string; postCss: unknown[] };

  constructor(isLaravel: boolean) {
    this.config = { publicPath: isLaravel ? 'public' : '', postCss: [] };
  }
}

/** The one that the methods of `mix` write to. */
export const current: { recipe?: Recipe } = {};
