import { createConfig } from 'webpack-prefab';

export default createConfig({
  envs: {
    qa: { extends: 'staging', publicPath: '/qa/', define: { values: { BANNER: 'Test data only' } } },
  },
});
