import { createRequire } from 'node:module';
import * as v from 'valibot';
import { defineFragment, type Layer } from 'webpack-prefab';

/** Tells the code whose it is, and heads each built file with the same words. */
export const notice = defineFragment({
  name: 'notice',
  schema: v.strictObject({ owners: v.array(v.string()), year: v.pipe(v.number(), v.minValue(1990)) }),
  defaults: { owners: ['Tea Ltd'], year: 2026 },
  config({ owners, year }, { bundler, host }) {
    const text = `(c) ${year} ${owners.join(' and ')}`;
    return {
      plugins: [
        new bundler.DefinePlugin({ NOTICE: JSON.stringify(text) }),
        !host &&
          new bundler.BannerPlugin({ banner: text, stage: bundler.Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_SIZE + 1 }),
      ],
    };
  },
});

/** MDX becomes JSX, which is then compiled like any other script. */
export const mdx = defineFragment({
  name: 'mdx',
  config(_, { scriptLoaders }) {
    const loader = createRequire(import.meta.url).resolve('@mdx-js/loader');
    return {
      module: { rules: [{ test: /\.mdx$/, use: scriptLoaders({ loaders: [{ loader, options: { jsx: true } }] }) }] },
    };
  },
});

export const company: Layer = [
  notice(),
  mdx(),
  {
    budgets: { js: '170 kB' },
    // webpack --env preset=qa
    envs: { qa: [{ extends: 'staging', publicPath: '/qa/' }, notice({ owners: ['...', 'its testers'] })] },
  },
];

declare global {
  const NOTICE: string;
}
