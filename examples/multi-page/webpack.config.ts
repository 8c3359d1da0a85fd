import { createConfig } from 'webpack-prefab';

export default createConfig({ entry: 'src/pages/*/index.ts' });
