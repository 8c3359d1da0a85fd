// Jest loads this file once for each worker, outside the sandbox, so what it holds outlives a test file.
const { fork } = require('node:child_process');
const { TestEnvironment } = require('jest-environment-node');
const { childEnv } = require('./child-env');

let builder;
let queue = Promise.resolve();

function send(request) {
  if (!builder || builder.killed || !builder.connected) {
    const env = childEnv();
    builder = fork(require.resolve('./builder'), { env, execArgv: [], stdio: ['ignore', 'ignore', 'ignore', 'ipc'] });
    builder.unref();
  }
  const child = builder;
  return new Promise((done) => {
    const died = () => finish({ status: 3, output: 'The builder died, or its build never ended.', broken: true });
    const timer = setTimeout(died, 100_000);
    function finish(result) {
      clearTimeout(timer);
      child.off('message', finish).off('exit', died).channel?.unref();
      if (result.broken) child.kill('SIGKILL');
      done(result);
    }
    child.on('message', finish).on('exit', died).send(request);
  });
}

/** One at a time, since a build has the process's folder and environment to itself. */
const buildWarm = (request) => (queue = queue.then(() => send(request)));

module.exports = class extends TestEnvironment {
  async setup() {
    await super.setup();
    this.global.worker = {
      buildWarm,
      // Jest's own require cannot load an ES module.
      require,
      browser: () => (this.browser ??= require('playwright-core').chromium.connect(process.env.PREFAB_BROWSER)),
    };
  }

  async teardown() {
    await (await this.browser)?.close();
    await super.teardown();
  }
};
