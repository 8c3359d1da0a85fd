const common = {
  roots: ['<rootDir>/test'],
  transform: {},
  testEnvironment: './test/support/environment.js',
  setupFilesAfterEnv: ['./test/support/cleanup.js'],
};

module.exports = {
  projects: [
    // `npm run test:guests` runs the tests of other people's plugins.
    {
      ...common,
      displayName: 'webpack',
      modulePathIgnorePatterns: ['__rspack__'],
      testPathIgnorePatterns: ['/test/guests/'],
      globals: { ENGINE: 'webpack' },
    },
    {
      ...common,
      displayName: 'rspack',
      testMatch: [
        '<rootDir>/test/{features/**/*,config/merging,engine/encodings,cli/inspect,package/examples}.test.js',
      ],
      // These call our functions, and no bundler.
      testPathIgnorePatterns: ['/(?:render|map-urls|swc-errors|lowering)\\.test\\.js$'],
      modulePathIgnorePatterns: ['__snapshots__'],
      snapshotResolver: '<rootDir>/test/support/rspack-snapshots.js',
      globals: { ENGINE: 'rspack' },
    },
  ],
  testTimeout: 120_000,
  // A test mostly waits for the bundler that it started, so one worker per core leaves none idle.
  maxWorkers: '100%',
  globalSetup: './test/support/global-setup.js',
  globalTeardown: './test/support/global-teardown.js',
};
