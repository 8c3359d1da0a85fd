import { existsSync, realpathSync } from 'node:fs';
import type { AcceptedPlugin, Plugin } from 'postcss';

/** Runs some PostCSS plugins on one stylesheet, and on no other. */
export const onlyFor = (file: string, plugins: unknown[]): Plugin => ({
  postcssPlugin: 'webpack-prefab-only-for',
  async Once(root, { result, postcss }) {
    if (!existsSync(file) || result.opts.from !== realpathSync(file)) return;
    const own = await postcss(plugins as AcceptedPlugin[]).process(root, { ...result.opts, map: false });
    result.messages.push(...own.messages);
  },
});
