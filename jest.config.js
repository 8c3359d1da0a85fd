const common = {
  roots: ['<rootDir>/test'],
  transform: {},
  testEnvironment: './test/support/environment.js',
  setupFilesAfterEnv: ['./test/support/cleanup.js'],
};

/** What these test is the same on any engine. The examples build each kind of file on Rspack too. */
const ONE_ENGINE = [
  'data/data',
  'define/env-files',
  'pages/render',
  'pages/server-templates',
  'scripts/swc-errors',
  'styles/frameworks',
  'styles/lowering',
  'styles/map-urls',
  'styles/meaning',
];

/** `npm run test:slow` runs these, `npm test` all others, and `npx jest` both. */
const SLOW =
  '/test/(?:features/(?:cache/(?:cache|model)|styles/(?:frameworks|meaning))|cli/(?:templates|init-proof)|hosts/runners|package/(?:doc-pages|monorepo|published-library|types))\\.test';
const otherSpeed = { test: [SLOW], 'test:slow': [`^(?!.*${SLOW})`] }[process.env.npm_lifecycle_event] ?? [];

module.exports = {
  projects: [
    // `npm run test:guests` runs the tests of other people's plugins.
    {
      ...common,
      displayName: 'webpack',
      modulePathIgnorePatterns: ['__rspack__'],
      testPathIgnorePatterns: ['/test/guests/', ...otherSpeed],
      globals: { ENGINE: 'webpack' },
    },
    {
      ...common,
      displayName: 'rspack',
      testMatch: [
        '<rootDir>/test/{features/**/*,hosts/*,config/{merging,fragments},engine/{encodings,tested-versions},cli/{inspect,preview},package/examples}.test.js',
      ],
      testPathIgnorePatterns: [...ONE_ENGINE.map((name) => `/features/${name}\\.test\\.js$`), ...otherSpeed],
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
