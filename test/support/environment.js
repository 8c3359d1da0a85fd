// Jest loads this file once for each worker, outside the sandbox, so what it holds outlives a test file.
const { TestEnvironment } = require('jest-environment-node');
const { runWarm } = require('./warm-pool');

let browser;
let leaving;
const idlePages = [];

/** A new page needs a new process in Chromium, which costs more than most builds. So pages are used again. */
async function takePage() {
  browser ??= require('playwright-core').chromium.connect(process.env.PREFAB_BROWSER);
  return idlePages.pop() ?? (await browser).newPage();
}

async function returnPage(page) {
  // It would answer for the next site that gets the same port.
  if (page.context().serviceWorkers().length) return page.close();
  try {
    await page.unrouteAll({ behavior: 'ignoreErrors' });
    await page.goto('about:blank', { timeout: 2000 });
    idlePages.push(page);
  } catch {
    await page.close();
  }
}

module.exports = class extends TestEnvironment {
  async setup() {
    clearTimeout(leaving);
    await super.setup();
    // Jest's own require cannot load an ES module.
    this.global.worker = { runWarm, takePage, returnPage, require };
  }

  /** Unless another file follows, the connection must go, or the worker could not end. */
  async teardown() {
    leaving = setTimeout(() => {
      browser?.then((connection) => connection.close());
      [browser, idlePages.length] = [undefined, 0];
    }, 100);
    await super.teardown();
  }
};
