const { createConfig } = require('webpack-prefab/rspack');

module.exports = createConfig({ cache: !process.env.NO_CACHE });
