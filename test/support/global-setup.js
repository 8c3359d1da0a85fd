const { mkdirSync, mkdtempSync, realpathSync, symlinkSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join, resolve } = require('node:path');
const { chromiumPath, launchBrowserServer } = require('./chromium');

/** Makes a folder outside the checkout in which projects find this package, and its development dependencies, by name. */
module.exports = async () => {
  const repository = resolve(__dirname, '../..');
  const workspace = realpathSync(mkdtempSync(join(tmpdir(), 'prefab-test-')));
  mkdirSync(join(workspace, 'projects/node_modules'), { recursive: true });
  symlinkSync(join(repository, 'node_modules'), join(workspace, 'node_modules'), 'junction');
  symlinkSync(repository, join(workspace, 'projects/node_modules/webpack-prefab'), 'junction');
  process.env.PREFAB_WORKSPACE = workspace;

  if (chromiumPath) {
    globalThis.browserServer = await launchBrowserServer();
    process.env.PREFAB_BROWSER = globalThis.browserServer.wsEndpoint();
    return;
  }
  const message = 'No Chromium: install it (apt install chromium) or set CHROME_PATH.';
  if (process.env.REQUIRE_BROWSER) throw new Error(message);
  console.log(`\nSkipping the browser tests. ${message}`);
};
