import { existsSync, realpathSync } from 'node:fs';
import { Processor, type AcceptedPlugin, type Plugin } from 'postcss';

/** Runs some PostCSS plugins on one stylesheet, and on no other. */
export const onlyFor = (file: string, plugins: unknown[]): Plugin => ({
  postcssPlugin: 'webpack-prefab-only-for',
  async Once(root, { result, postcss }) {
    if (!existsSync(file) || result.opts.from !== realpathSync(file)) return;
    const own = await postcss(plugins as AcceptedPlugin[]).process(root, { ...result.opts, map: false });
    result.messages.push(...own.messages);
  },
});

/** Runs some PostCSS plugins on a file that is copied. */
export const transforming =
  (plugins: unknown[]) =>
  async (css: Buffer, from: string): Promise<string> =>
    (await new Processor(plugins as AcceptedPlugin[]).process(css, { from, map: false })).css;
