import { createConfig } from 'webpack-prefab';

export default createConfig({ data: { xml: { arrays: ['shop'] } } });
