const { rmSync } = require('node:fs');

module.exports = async () => {
  await globalThis.browserServer?.close();
  if (!process.env.KEEP_PROJECTS) rmSync(process.env.PREFAB_WORKSPACE, { recursive: true, force: true, maxRetries: 5 });
};
