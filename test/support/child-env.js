/**
 * The environment of a process that a test starts, the same on every machine. The bundlers' commands colour their own
 * lines under `CI` or `FORCE_COLOR`, and Jest sets the latter when it runs in a terminal.
 */
const childEnv = (more = {}) => ({
  ...process.env,
  CI: undefined,
  FORCE_COLOR: undefined,
  NODE_ENV: undefined,
  NO_COLOR: '1',
  ...more,
});

module.exports = { childEnv };
