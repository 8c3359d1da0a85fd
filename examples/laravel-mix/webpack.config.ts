import { createConfig } from 'webpack-prefab';
import { laravelMix } from 'webpack-prefab/presets';

export default createConfig(laravelMix({ extract: true }), {
  entry: { 'js/app': './resources/js/app.js', 'css/app': './resources/sass/app.scss' },
  copy: { join: { 'js/legacy.js': ['resources/legacy/*.js'] } },
  envs: { production: { hashing: true } },
});
