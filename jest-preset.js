module.exports = require('./dist/src/hosts/jest/preset').preset;
