/** One of our modules, by its path from the checkout's root. */
exports.internal = (name) => globalThis.worker.require(`../../dist/${name}.js`);
