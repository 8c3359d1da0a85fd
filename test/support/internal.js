/** One of our modules, by its path from the checkout's root. */
exports.internal = globalThis.worker.require('../../dist/core.js');
