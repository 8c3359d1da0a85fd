const {
  projects: [webpack],
  ...shared
} = require('./jest.config');

module.exports = { ...shared, ...webpack, roots: ['<rootDir>/test/guests'], testPathIgnorePatterns: [] };
