const { createConfig } = require('webpack-prefab');

module.exports = createConfig({ cache: !process.env.NO_CACHE });
