import { createConfig } from 'webpack-prefab';

export default createConfig({ entry: 'src/*.scss', hashing: false });
