import { createConfig } from 'webpack-prefab';

export default (['esm', 'cjs', 'umd'] as const).map((format) =>
  createConfig({ kind: 'library', library: { name: 'Badges', format, globals: { react: 'React' } } }),
);
