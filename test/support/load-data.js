const { internal } = require('./internal');
const loader = internal('src/features/data/data.loader').default;

/** Runs the data loader on one file's bytes, and returns the default export of the module that it writes. */
function loadData(request, content, options = {}) {
  const [, name, query] = /^([^?]*)(.*)$/.exec(request);
  const context = {
    rootContext: '/project',
    resourcePath: `/project/src/${name}`,
    resourceQuery: query,
    getOptions: () => options,
  };
  const source = loader.call(context, Buffer.from(content));
  return new Function(source.replace(/^export \{.*$/m, '').replace(/^export default/m, 'return'))();
}

module.exports = { loadData };
