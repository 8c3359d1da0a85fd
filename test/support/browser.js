const { chromiumPath } = require('./chromium');
const { afterTest } = require('./cleanup');

/** Opens a page. Unless `lenient`, the test fails on any console error, exception or missing file. */
async function visit(url, { lenient = false } = {}) {
  const page = await globalThis.worker.takePage();
  page.setDefaultTimeout(30_000);
  const problems = [];
  const onError = (error) => problems.push(error.message);
  const onConsole = (message) => {
    const { url: source } = message.location();
    if (message.type() === 'error' && !source.endsWith('/favicon.ico')) problems.push(`${message.text()} ${source}`);
  };
  page.on('pageerror', onError).on('console', onConsole);
  afterTest(async () => {
    await globalThis.worker.returnPage(page.off('pageerror', onError).off('console', onConsole));
    if (!lenient && problems.length) throw new Error(`The page reported:\n${problems.join('\n')}`);
  });
  await page.goto(url);

  const imageWidth = (src) =>
    page.evaluate(
      (address) =>
        new Promise((done) => {
          const image = Object.assign(new Image(), {
            onload: () => done(image.naturalWidth),
            onerror: () => done(0),
            src: address,
          });
        }),
      src,
    );
  const css = (selector, property) =>
    page
      .locator(selector)
      .first()
      .evaluate((element, name) => getComputedStyle(element).getPropertyValue(name), property);
  return Object.assign(page, {
    problems,
    /** Runs an action that loads a page of the dev server, and waits until that page can receive updates. */
    connected: (action) =>
      Promise.all([page.waitForEvent('websocket').then((socket) => socket.waitForEvent('framereceived')), action()]),
    css,
    /** Leaves a value in the page that `result` gives until the page is reloaded. */
    mark: () => page.evaluate(() => void (window.result = 'not reloaded')),
    imageWidth,
    /** What the page's script stored in `window.result`, awaited. */
    result: () => page.evaluate(() => window.result),
    backgroundWidth: async (selector) => imageWidth(/url\("(.*)"\)/.exec(await css(selector, 'background-image'))[1]),
    waitForCss: (selector, property, value) =>
      page.waitForFunction(
        ([s, p, v]) =>
          document.querySelector(s) && getComputedStyle(document.querySelector(s)).getPropertyValue(p) === v,
        [selector, property, value],
      ),
  });
}

module.exports = { visit, browserTest: chromiumPath ? test : test.skip };
