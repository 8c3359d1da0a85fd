/**
 * When each of our plugins runs, beside the bundler's own steps and other people's plugins. Lower numbers run first.
 * Those of `processAssets` are on the scale of `Compilation.PROCESS_ASSETS_STAGE_*`, whose name is given for each.
 */
export const STAGES = {
  processAssets: {
    /** ADDITIONAL: before anything lists them. */
    styleOnlyScripts: -2000,
    serviceWorkers: -2000,
    /** PRE_PROCESS */
    moduleUrls: -1000,
    /** OPTIMIZE: after the pages' templates have emitted their stylesheets. */
    purge: 100,
    ownPublicPaths: 150,
    requiredPackages: 150,
    /** OPTIMIZE_COMPATIBILITY */
    lowerCss: 300,
    joinFiles: 350,
    /** Just before OPTIMIZE_SIZE, to see later what a user's minimizer changed. */
    beforeMinify: 399,
    /** OPTIMIZE_SIZE */
    minify: 400,
    /** A minifier makes a literal of `RegExp('…')`. */
    lowerScripts: 401,
    /** Once stylesheets are final. */
    lazyStyles: 497,
    linkParts: 498,
    /** After other plugins' banners, and before DEV_TOOLING. */
    fileHeads: 499,
    /** Just after DEV_TOOLING. */
    mapSources: 501,
    /** After the pages have emitted their files, and before any plugin lists them. */
    sourceNames: 999,
    /** After OPTIMIZE_HASH, so that nothing changes a copied file. */
    copy: 2501,
    /** Only now are the bytes final. */
    integrity: 2510,
    /** As late as can be for what follows to know of errors, so that the check runs beside all else. */
    typeCheck: 3000,
    declarations: 3001,
    /** ANALYSE */
    manifest: 4000,
    workerOrigins: 4000,
    budgets: 4001,
    /** REPORT */
    pageChanges: 5000,
    sizeTable: 5001,
  },
  /** After splitChunks, where the user's own groups decide. */
  optimizeChunks: { sharedStyles: 11 },
  /** After other plugins have added their dependencies. */
  afterCompile: { ledger: 1000 },
  /** Both after the bundler has refused a build with errors. */
  shouldEmit: { refuseOutDir: 50, refuseOverwrite: 100 },
  /** Before other plugins write files of their own, as they would after webpack's `output.clean`. */
  afterEmit: { largeFiles: -200, clean: -100, packageFiles: 100 },
  done: { endProgress: -100, reloadPages: 100 },
  /** After `ignoreWarnings`, which matches on what the bundler made. */
  processProblems: { groupDeprecations: 50, explain: 100 },
  /** After other plugins have added their tags. */
  afterTemplateExecution: { injectTags: 100 },
  finishMake: { stopSass: 1000 },
  /** After the cache is written. */
  cacheShutdown: { unlock: 1000 },
} as const;
