import { createConfig } from 'webpack-prefab';

export default (['esm', 'cjs'] as const).map((format) =>
  createConfig({
    kind: 'library',
    entry: { main: './src/index.ts', counter: './src/Counter.tsx' },
    library: { format, declarations: true },
  }),
);
