/** The environment without what `npm run` has added, which would steer a package manager that a script starts. */
export const outsideNpm = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_registry)/.test(name)),
);
