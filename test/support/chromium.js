const { existsSync } = require('node:fs');
const { delimiter, join } = require('node:path');

const candidates = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
  process.env.PATH.split(delimiter).map((folder) => join(folder, name)),
);

const chromiumPath = process.env.CHROME_PATH ?? candidates.find(existsSync);

const launchOptions = { executablePath: chromiumPath, args: ['--enable-unsafe-swiftshader'] };

const launchChromium = () => require('playwright-core').chromium.launch(launchOptions);

module.exports = { chromiumPath, launchChromium, launchOptions };
