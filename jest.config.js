module.exports = {
  roots: ['<rootDir>/test'],
  // `npm run test:guests` runs these.
  testPathIgnorePatterns: ['/test/guests/'],
  transform: {},
  testTimeout: 120_000,
  // A test mostly waits for the webpack that it started, so one worker per core leaves none idle.
  maxWorkers: '100%',
  testEnvironment: './test/support/environment.js',
  globalSetup: './test/support/global-setup.js',
  globalTeardown: './test/support/global-teardown.js',
  setupFilesAfterEnv: ['./test/support/cleanup.js'],
};
