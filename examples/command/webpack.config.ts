import { createConfig } from 'webpack-prefab';

export default createConfig({ kind: 'node' });
