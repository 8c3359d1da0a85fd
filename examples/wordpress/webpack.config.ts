import { createConfig } from 'webpack-prefab';
import { wordpress } from 'webpack-prefab/presets';

export default createConfig(wordpress({ blocksManifest: true }));
