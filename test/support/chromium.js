const { existsSync } = require('node:fs');
const { delimiter, join } = require('node:path');

const onPath = (...names) =>
  names.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name))).find(existsSync);

const chromiumPath = process.env.CHROME_PATH ?? onPath('chromium', 'chromium-browser', 'google-chrome');

/** Chromium without its windows opens a page for a quarter of the processor time. It cannot load an extension. */
const pagesPath = process.env.CHROME_PATH ?? onPath('chromium-headless-shell') ?? chromiumPath;

const args = ['--enable-unsafe-swiftshader'];

const launchChromium = () => require('playwright-core').chromium.launch({ executablePath: chromiumPath, args });

/** The one browser in which all the tests open their pages. */
const launchBrowserServer = () =>
  require('playwright-core').chromium.launchServer({ executablePath: pagesPath, args, host: '127.0.0.1' });

module.exports = { chromiumPath, launchBrowserServer, launchChromium };
