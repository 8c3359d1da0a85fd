module.exports = {
  ...require('./project'),
  ...require('./browser'),
  ...require('./fixtures'),
  ...require('./cleanup'),
  ...require('./engine'),
};
