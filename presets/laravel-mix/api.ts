// The methods of Laravel Mix 6. They only take notes.

import { resolve } from 'node:path';
import type { Configuration, Stats } from 'webpack';
import { current, type Component, type Given, type Packages, type Recipe } from './recipe';

type Paths = string | string[];

function recipe(): Recipe {
  if (!current.recipe) throw new Error('"webpack-prefab/mix" works only in a file that fromMixFile() runs.');
  return current.recipe;
}

const list = <Item>(given: Item | Item[] | undefined): Item[] => [given ?? []].flat() as Item[];
const switching =
  (name: string) =>
  (...args: unknown[]): unknown =>
    recipe().switches.set(name, args);
const script = (sources: Paths, to: string): unknown =>
  recipe().outputs.push({ sources: list(sources), to, isScript: true });
const joining =
  (compiles: boolean) =>
  (from: Paths, to: string, babel = compiles): unknown =>
    recipe().joins.push({ from: list(from), to, compiles: babel });
const copy = (from: Paths, to: string): unknown =>
  recipe().copies.push(...list(from).map((each): [string, string] => [each, to]));
const after = (callback: (stats: Stats) => unknown): unknown => recipe().after.push(callback);
const merge = (config: Recipe['merged'][number]): unknown => recipe().merged.push(config);

const style =
  (language: string) =>
  (source: string, to: string, options: Given | unknown[] = {}, plugins?: unknown): void => {
    const isList = Array.isArray(options);
    recipe().outputs.push({ sources: [source], to, isScript: false });
    recipe().styles.set(resolve(source), {
      language,
      options: isList ? {} : { ...options },
      plugins: isList ? options : list(plugins),
    });
  };

type Extraction = { libraries?: string[] | RegExp; test?: Packages; to?: string };

function extract(given?: Extraction | Extraction['libraries' | 'to'] | Packages, output?: string): void {
  const key = ({ string: 'to', function: 'test' } as Record<string, string>)[typeof given] ?? 'libraries';
  const {
    libraries = [],
    test,
    to = output,
  } = (given?.constructor === Object ? given : { [key]: given ?? undefined }) as Extraction;
  const names = Array.isArray(libraries) ? libraries.map((name) => `${name}[\\\\/]`).join('|') : libraries.source;
  recipe().extractions.push([test ?? (names ? new RegExp(`[\\\\/]node_modules[\\\\/](?:${names})`, 'i') : true), to]);
}

/** A plugin is a class, an object, or a function that changes the config. */
function extend(names: Paths, given: Component | CallableFunction): void {
  const isClass = typeof given === 'function' && Object.getOwnPropertyNames(given.prototype ?? {}).length > 1;
  const made = isClass ? (Reflect.construct(given, []) as Component) : given;
  const use = (name: string, args: unknown[]): void => {
    const component: Component =
      typeof made === 'function'
        ? { webpackConfig: (config) => void Reflect.apply(made, null, [config, ...args]) }
        : made;
    recipe().components.set(name, component);
    component.register?.(...args);
  };
  for (const name of list(names)) Reflect.set(mix, name, (...args: unknown[]) => (use(name, args), mix));
}

const methods = {
  js: script,
  ts: (sources: Paths, to: string, options: Given = {}) => (script(sources, to), switching('ts')(options)),
  ...{ sass: style('sass'), less: style('less'), stylus: style('stylus'), postCss: style('css'), css: style('css') },
  ...{ scripts: joining(false), styles: joining(false), combine: joining(false), babel: joining(true) },
  minify(from: Paths, to?: string) {
    for (const each of to ? [from] : list(from)) joining(false)(each, to ?? String(each).replace(/\.\w+$/, '.min$&'));
  },
  ...{ copy, copyDirectory: copy, extract, extractVendors: extract, extend },
  ...{ react: switching('react'), preact: switching('preact'), vue: switching('vue') },
  ...{ sourceMaps: switching('sourceMaps'), browserSync: switching('browserSync') },
  ...{ disableNotifications: switching('quiet'), disableSuccessNotifications: switching('quiet') },
  version: (files?: Paths) => (recipe().listed.push(...list(files)), switching('version')()),
  options: (options: Given) => Object.assign(recipe().config, options),
  setPublicPath: (publicPath: string) => Object.assign(recipe().config, { publicPath }),
  setResourceRoot: (resourceRoot: string) => Object.assign(recipe().config, { resourceRoot }),
  babelConfig: (config: Given) => recipe().babel.push(config),
  webpackConfig: merge,
  define: (constants: Record<string, string>) =>
    merge(({ DefinePlugin }) => ({ plugins: [new DefinePlugin(constants)] })),
  autoload(libraries: Record<string, Paths>) {
    const names = Object.entries(libraries).flatMap(([library, given]) =>
      list(given).map((name) => [name, library] as const),
    );
    merge(({ ProvidePlugin }) => ({ plugins: [new ProvidePlugin(Object.fromEntries(names))] }));
  },
  alias(aliases: Record<string, string | { raw: string }>) {
    const all = Object.entries(aliases).map(
      ([name, to]) => [name, typeof to === 'string' ? resolve(to) : to.raw] as const,
    );
    merge({ resolve: { alias: Object.fromEntries(all) } });
  },
  override: (change: (config: Configuration) => unknown) => recipe().overrides.push(change),
  before: (callback: () => unknown) => recipe().before.push(callback),
  ...{ then: after, after },
};

export type Mix = { [Name in keyof typeof methods]: (...args: Parameters<(typeof methods)[Name]>) => Mix } & {
  inProduction(): boolean;
  when(condition: unknown, then: (mix: Mix) => unknown): Mix;
  /** Mix 1 was imported by this name. */
  readonly mix: Mix;
  readonly config: Given;
};

export const mix = {
  inProduction: () => process.env.NODE_ENV === 'production',
  when: (condition: unknown, then: (given: Mix) => unknown): Mix => (condition && then(mix), mix),
  get mix(): Mix {
    return mix;
  },
  get config(): Given {
    return recipe().config;
  },
} as Mix;

for (const [name, method] of Object.entries(methods))
  Reflect.set(mix, name, (...args: unknown[]) => (Reflect.apply(method, null, args), mix));
