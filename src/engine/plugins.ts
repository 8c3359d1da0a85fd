import type { Compiler } from 'webpack';
import type { KnownPlugin } from './types';

/** The config's plugins of one class. By name, since the user's may come from another copy of its package. */
export function pluginsNamed(compiler: Compiler, className: string): object[] {
  const isOne = (type: object | null): boolean =>
    type !== null && (type.constructor?.name === className || isOne(Object.getPrototypeOf(type) as object | null));
  return compiler.options.plugins.flatMap((plugin) => (plugin && isOne(plugin) ? plugin : []));
}

/** vue-loader's exported class is just called `Plugin`. */
const isVueLoaderPlugin = (plugin: unknown): boolean =>
  (plugin as { constructor?: { NS?: string } } | null)?.constructor?.NS === 'vue-loader';

export const pluginFinder =
  (classNames: Record<Exclude<KnownPlugin, 'vue'>, string[]>) =>
  (compiler: Compiler, plugin: KnownPlugin): boolean =>
    plugin === 'vue'
      ? compiler.options.plugins.some(isVueLoaderPlugin)
      : classNames[plugin].some((name) => pluginsNamed(compiler, name).length);
